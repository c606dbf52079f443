using System.Globalization;
using System.Reflection;
using Mono.Cecil;
using Mono.Cecil.Rocks;
using PublicApiGenerator;

namespace Plastic.Tool.Api.Reading;

/// <summary>Gets PublicApiGenerator's text for an assembly that is not loaded.</summary>
internal static class GeneratorListing
{
    private const int NamespacesAtOnce = 100;

    // The public entry point wants a loaded assembly, and looks for its dependencies in the current folder and the
    // tool's. This private one takes an assembly that Cecil has opened. The package's version is fixed.
    private static readonly MethodInfo Generator = typeof(ApiGenerator).GetMethod(
        "CreatePublicApiForAssembly",
        BindingFlags.NonPublic | BindingFlags.Static
    ) ?? throw new MissingMethodException(nameof(ApiGenerator), "CreatePublicApiForAssembly");

    /// <summary>Lists the types. One that the generator fails on is left out, and so recorded in the trailer.</summary>
    public static string ForBaseline(AssemblyDefinition assembly, ApiReader reader)
    {
        var options = new ApiGeneratorOptions
        {
            DenyNamespacePrefixes = [],
            TreatRecordsAsClasses = false,
            // They carry versions, commit hashes and paths.
            IncludeAssemblyAttributes = false,
            ExcludeAttributes = [.. AttributeWriter.OfAsyncIterators, .. reader.Attributes.Undecodable],
        };
        var undo = new Stack<Action>();
        try
        {
            foreach (var type in reader.TopLevelTypes)
            {
                Prepare(type, undo);
            }

            return GenerateWhatItCan(assembly, [.. reader.TopLevelTypes], options);
        }
        finally
        {
            while (undo.TryPop(out var action))
            {
                action();
            }
        }
    }

    /// <summary>Lists the types as the generator does in an approval test, with its misprints.</summary>
    public static string ForApproval(AssemblyDefinition assembly, ApiReader reader, GeneratorOptions approved)
    {
        var options = new ApiGeneratorOptions
        {
            AllowNamespacePrefixes = [.. approved.AllowedPrefixes],
            UseDenyNamespacePrefixesForExtensionMethods = !approved.ListsDeniedExtensions,
            TreatRecordsAsClasses = !approved.ShowsRecords,
            IncludeAssemblyAttributes = approved.HasAssemblyAttributes,
            ExcludeAttributes = [.. approved.ExcludedAttributes, .. reader.Attributes.Undecodable],
        };
        return Generate(assembly, [.. reader.TopLevelTypes.Where(type => approved.Lists(type, assembly))], options);
    }

    private static string GenerateWhatItCan(
        AssemblyDefinition assembly,
        TypeDefinition[] types,
        ApiGeneratorOptions options
    )
    {
        TypeDefinition[] Printable(TypeDefinition[] some)
        {
            if (TryGenerate(assembly, some, options) is not null)
            {
                return some;
            }

            var half = some.Length / 2;
            return half == 0 ? [] : [.. Printable(some[..half]), .. Printable(some[half..])];
        }

        return TryGenerate(assembly, types, options) ?? Generate(assembly, Printable(types), options);
    }

    private static void Prepare(TypeDefinition type, Stack<Action> undo)
    {
        // The generator throws on many extension blocks. Without them, it lists the static methods that they compile
        // to.
        if (type.NestedTypes.Any(ExtensionBlocks.IsBlock))
        {
            var all = type.NestedTypes.ToList();
            SetNestedTypes(type, all.FindAll(nested => !ExtensionBlocks.IsBlock(nested)));
            undo.Push(() => SetNestedTypes(type, all));
        }

        // It prints default values unescaped, where a quote or a line break would run into the declarations that
        // follow.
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

    private static void SetNestedTypes(TypeDefinition type, List<TypeDefinition> nested)
    {
        type.NestedTypes.Clear();
        nested.ForEach(type.NestedTypes.Add);
    }

    private static string? TryGenerate(AssemblyDefinition assembly, TypeDefinition[] types, ApiGeneratorOptions options)
    {
        try
        {
            return Generate(assembly, types, options);
        }
        catch (Exception error) when (error is not (AssemblyResolutionException or InputException))
        {
            return null;
        }
    }

    // The generator searches its namespaces in turn for each type, so it gets a few at a time, in its own order.
    private static string Generate(AssemblyDefinition assembly, TypeDefinition[] types, ApiGeneratorOptions options)
    {
        using var homes = new MemberHomes(types);
        var batches = types
            .OrderBy(type => type.FullName, StringComparer.Ordinal)
            .GroupBy(type => type.Namespace)
            .Chunk(NamespacesAtOnce)
            .Select(namespaces => namespaces.SelectMany(members => members).ToArray())
            .ToList();

        // It also reads every type of the assembly, so later batches pose as the forwarded types of an empty one.
        using var empty = AssemblyDefinition.CreateAssembly(new("Empty", new Version()), "Empty", ModuleKind.Dll);
        List<string> texts =
        [
            GenerateBatch(assembly, batches.FirstOrDefault([]), options),
            .. batches.Skip(1).Select(batch => GenerateBatch(empty, batch, options)),
        ];
        return string.Join(Environment.NewLine, texts.Where(text => text != ""));
    }

    private static string GenerateBatch(
        AssemblyDefinition assembly,
        TypeDefinition[] types,
        ApiGeneratorOptions options
    )
    {
        var contextType = Generator.GetParameters()[2].ParameterType;
        using var context = (IDisposable)Activator.CreateInstance(contextType, null, null, options)!;
        contextType
            .GetProperty("ForwardedTypes")!
            .SetValue(context, types.Where(type => type.Module.Assembly != assembly).ToList());
        Func<TypeDefinition, bool> include = types.ToHashSet().Contains;
        object[] arguments = [assembly, options, context, include];
        var culture = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
            return (string)Generator.Invoke(null, BindingFlags.DoNotWrapExceptions, null, arguments, null)!;
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    private sealed record Escaped(string Literal)
    {
        public override string ToString() => Literal;
    }
}
