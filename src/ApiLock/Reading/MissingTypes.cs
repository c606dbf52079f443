using Mono.Cecil;

namespace Plastic.Tool.Api.Reading;

/// <summary>Resolves types, and supplies an empty public placeholder for each type of a missing assembly.</summary>
internal sealed class MissingTypes(IAssemblyResolver assemblies) : TypeResolver(assemblies)
{
    private const string PlaceholderModule = "<missing>";
    private readonly Dictionary<string, TypeDefinition> _placeholders = [];
    private readonly SortedSet<string> _names = new(StringComparer.Ordinal);
    private ModuleDefinition? _module;

    /// <summary>The missing assemblies.</summary>
    public IReadOnlyCollection<string> Names => _names;

    /// <summary>
    /// How often a placeholder was supplied. A result is a guess if this rose while it was worked out.
    /// </summary>
    public int Uses { get; private set; }

    public static bool IsPlaceholder(TypeDefinition type) => type.Module.Name == PlaceholderModule;

    public override TypeDefinition? Resolve(TypeReference type)
    {
        if (!_placeholders.TryGetValue(type.GetElementType().FullName, out var placeholder))
        {
            try
            {
                return base.Resolve(type);
            }
            catch (AssemblyResolutionException error)
            {
                _names.Add(error.AssemblyReference.Name);
                placeholder = PlaceholderFor(type.GetElementType());
            }
        }

        Uses++;
        return placeholder;
    }

    private TypeDefinition PlaceholderFor(TypeReference type)
    {
        if (_placeholders.TryGetValue(type.FullName, out var known))
        {
            return known;
        }

        _module ??= ModuleDefinition.CreateModule(PlaceholderModule, ModuleKind.Dll);
        var access = type.IsNested ? TypeAttributes.NestedPublic : TypeAttributes.Public;
        var placeholder = new TypeDefinition(type.Namespace, type.Name, access);
        for (var i = 0; i < type.Arity(); i++)
        {
            placeholder.GenericParameters.Add(new GenericParameter($"T{i}", placeholder));
        }

        var siblings = type.IsNested ? PlaceholderFor(type.DeclaringType).NestedTypes : _module.Types;
        siblings.Add(placeholder);
        _placeholders.Add(type.FullName, placeholder);
        return placeholder;
    }
}
