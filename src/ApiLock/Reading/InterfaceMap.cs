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

        var self = new TypeInstance(type, []);
        var lineage = Lineage.Of(type);
        return ExplicitImplementations(self, lineage).Concat(HiddenImplementations(self, lineage));
    }

    /// <summary>Names an interface's member in a fact, such as <c>System.IDisposable.Dispose()</c>.</summary>
    public static string Describe(TypeReference owner, string name, MethodDefinition implementation)
    {
        var parameters = implementation.Parameters.Select(parameter => TypeNameWriter.Plain(parameter.ParameterType));
        return $"{TypeNameWriter.Plain(owner)}.{name}({string.Join(", ", parameters)})";
    }

    // Which method an interface leads to matters to a subclass that overrides one of the candidates.
    private static IEnumerable<string> ExplicitImplementations(TypeInstance self, Lineage lineage)
    {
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
                if (Lineage.IsOverridable(method) && method.Name != target.Name)
                {
                    yield return $"{Fact.Maps} {member} to {method.Name}";
                }
                else if (method.Name != target.Name && lineage.CanOverride(target.Name, owner.SignatureOf(target)))
                {
                    yield return $"{Fact.Explicit} {member}";
                }
            }
        }
    }

    // A method that hides an inherited one implements an interface only if its class lists the interface again.
    private static IEnumerable<string> HiddenImplementations(TypeInstance self, Lineage lineage)
    {
        if (lineage.Base is not { InterfaceMethods: var inherited })
        {
            yield break;
        }

        var listed = self.Type.Interfaces.Select(entry => self.Instantiate(entry.InterfaceType)?.Key).ToHashSet();
        var hiding = self.Type.Methods.Where(method =>
            method is { IsPublic: true, IsStatic: false } && (!method.IsVirtual || method.IsNewSlot)
        );
        foreach (var overloads in inherited.IsEmpty ? [] : hiding.GroupBy(method => method.Name))
        {
            var bySignature = overloads.ToLookup(self.SignatureOf);
            var keys = bySignature.SelectMany(same => Lineage.KeysOf(overloads.Key, same.Key)).Distinct();
            var visited = new HashSet<(string Interface, MethodDefinition Method)>();
            foreach (var target in keys.SelectMany(key => inherited.GetValueOrDefault(key, [])))
            {
                var owner = lineage.InstanceOf(target.Implementer).Instantiate(target.Interface)!;
                if (listed.Contains(owner.Key) || !visited.Add((owner.Key, target.Method)))
                {
                    continue;
                }

                foreach (var method in bySignature[owner.SignatureOf(target.Method)])
                {
                    yield return $"{Fact.Bypasses} {Describe(target.Interface, method.Name, method)}";
                }
            }
        }
    }
}
