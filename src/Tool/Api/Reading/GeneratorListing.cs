using System.Globalization;
using System.Reflection;
using Mono.Cecil;
using Mono.Cecil.Rocks;
using PublicApiGenerator;

namespace Plastic.Tool.Api.Reading;

/// <summary>Gets PublicApiGenerator's text for an assembly that is not loaded.</summary>
internal static class GeneratorListing
{
    // The public entry point wants a loaded assembly, and looks for its dependencies in the current folder and in the tool's.
    // This one takes an assembly that Cecil has opened. The package version is fixed, and every test of the lock passes through here.
    private static readonly MethodInfo Generator = typeof(ApiGenerator).GetMethod(
        "CreatePublicApiForAssembly",
        BindingFlags.NonPublic | BindingFlags.Static
    ) ?? throw new MissingMethodException(nameof(ApiGenerator), "CreatePublicApiForAssembly");

    /// <summary>Lists the types. One that the generator fails on is left out, and so recorded in the trailer.</summary>
    public static string Create(AssemblyDefinition assembly, IReadOnlyList<TypeDefinition> types)
    {
        var undo = new Stack<Action>();
        var culture = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
            foreach (var type in types)
            {
                Prepare(type, undo);
            }

            return TryGenerate(assembly, types)
                ?? Generate(assembly, [.. types.Where(type => TryGenerate(assembly, [type]) is not null)]);
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
            while (undo.TryPop(out var action))
            {
                action();
            }
        }
    }

    private static void Prepare(TypeDefinition type, Stack<Action> undo)
    {
        // The generator throws on many extension blocks. Without them, it lists the static methods that they compile to.
        foreach (var block in type.NestedTypes.Where(ExtensionBlocks.IsBlock).ToList())
        {
            type.NestedTypes.Remove(block);
            undo.Push(() => type.NestedTypes.Add(block));
        }

        // It prints default values unescaped, where a quote or a line break would run into the declarations that follow.
        foreach (
            var parameter in type.GetMethods().Concat(type.GetConstructors()).SelectMany(method => method.Parameters)
        )
        {
            if (parameter is { HasConstant: true, Constant: (string or char) and var value })
            {
                parameter.Constant = new Escaped(Literals.Of(value));
                undo.Push(() => parameter.Constant = value);
            }
        }

        // It prints the attributes of a private accessor, which are no one else's business.
        foreach (
            var accessor in type.Methods.Where(method => (method.IsGetter || method.IsSetter) && !method.IsVisible())
        )
        {
            var attributes = accessor.CustomAttributes.ToList();
            accessor.CustomAttributes.Clear();
            undo.Push(() => attributes.ForEach(accessor.CustomAttributes.Add));
        }

        foreach (var nested in type.NestedTypes)
        {
            Prepare(nested, undo);
        }
    }

    private static string? TryGenerate(AssemblyDefinition assembly, IReadOnlyList<TypeDefinition> types)
    {
        try
        {
            return Generate(assembly, types);
        }
        catch (Exception error) when (error is not (AssemblyResolutionException or InputException))
        {
            return null;
        }
    }

    private static string Generate(AssemblyDefinition assembly, IReadOnlyList<TypeDefinition> types)
    {
        var options = new ApiGeneratorOptions
        {
            DenyNamespacePrefixes = [],
            TreatRecordsAsClasses = false,

            // They carry versions, commit hashes and paths.
            IncludeAssemblyAttributes = false,
            ExcludeAttributes = [.. AttributeWriter.OfAsyncIterators],
        };

        var contextType = Generator.GetParameters()[2].ParameterType;
        using var context = (IDisposable)Activator.CreateInstance(contextType, null, null, options)!;
        contextType
            .GetProperty("ForwardedTypes")!
            .SetValue(context, types.Where(type => type.Module.Assembly != assembly).ToList());
        Func<TypeDefinition, bool> include = types.ToHashSet().Contains;
        return (string)
            Generator.Invoke(
                null,
                BindingFlags.DoNotWrapExceptions,
                null,
                [assembly, options, context, include],
                null
            )!;
    }

    private sealed record Escaped(string Literal)
    {
        public override string ToString() => Literal;
    }
}
