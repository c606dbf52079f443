using Mono.Cecil;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Reading;

/// <summary>
/// Finds the interface members of a class that do not lead to its public method of the same signature.
/// </summary>
internal static class InterfaceMap
{
    public static IEnumerable<string> FactsOf(TypeDefinition type)
    {
        if (type.IsInterface || type.IsValueType)
        {
            return [];
        }

        var chain = TypeInstance.ChainOf(type);
        return ExplicitImplementations(chain).Concat(HiddenImplementations(chain));
    }

    /// <summary>Names an interface's member in a fact, such as <c>System.IDisposable.Dispose()</c>.</summary>
    public static string Describe(TypeReference owner, string name, MethodDefinition implementation)
    {
        var parameters = implementation.Parameters.Select(parameter => TypeNameWriter.Plain(parameter.ParameterType));
        return $"{TypeNameWriter.Plain(owner)}.{name}({string.Join(", ", parameters)})";
    }

    // Which method an interface leads to matters to a subclass that overrides one of the candidates.
    private static IEnumerable<string> ExplicitImplementations(List<TypeInstance> chain)
    {
        var self = chain[0];
        var overridable = new Lazy<HashSet<string>>(() =>
            [.. chain.SelectMany(level => level.Type.Methods.Where(IsOverridable).Select(level.SignatureOf))]
        );
        foreach (var method in self.Type.Methods.Where(method => method.HasOverrides && !self.Type.IsSealed))
        {
            foreach (var target in method.Overrides)
            {
                if (
                    self.Instantiate(target.DeclaringType) is not { Type.IsInterface: true } owner
                    || !owner.Type.IsVisible()
                )
                {
                    continue;
                }

                var member = Describe(target.DeclaringType, target.Name, method);
                if (IsOverridable(method) && method.Name != target.Name)
                {
                    yield return $"{Fact.Maps} {member} to {method.Name}";
                }
                else if (method.Name != target.Name && overridable.Value.Contains(owner.SignatureOf(target)))
                {
                    yield return $"{Fact.Explicit} {member}";
                }
            }
        }
    }

    // A method that hides an inherited one implements an interface only if its class lists the interface again.
    private static IEnumerable<string> HiddenImplementations(List<TypeInstance> chain)
    {
        var self = chain[0];
        var ownMethods = self
            .Type.Methods.Where(method =>
                method is { IsPublic: true, IsStatic: false } && (!method.IsVirtual || method.IsNewSlot)
            )
            .ToLookup(method => method.Name);
        var visited = new HashSet<string>();
        foreach (var level in chain)
        {
            foreach (var reference in level.Type.Interfaces.Select(entry => entry.InterfaceType))
            {
                if (level.Instantiate(reference) is not { } owner || !visited.Add(owner.Key))
                {
                    continue;
                }

                var isInherited = !ReferenceEquals(level, self) && owner.Type.IsVisible();
                var hiding =
                    from target in owner.Type.Methods
                    where isInherited
                    from method in ownMethods[target.Name]
                    where self.SignatureOf(method) == owner.SignatureOf(target)
                    select method;
                foreach (var method in hiding)
                {
                    yield return $"{Fact.Bypasses} {Describe(reference, method.Name, method)}";
                }
            }
        }
    }

    private static bool IsOverridable(MethodDefinition method) =>
        method is { IsVirtual: true, IsFinal: false } && method.IsVisible();
}
