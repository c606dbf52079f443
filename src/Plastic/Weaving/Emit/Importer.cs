using Mono.Cecil;
using Plastic.Model;
using Plastic.Reading;
using Loaded = System.Reflection;

namespace Plastic.Weaving.Emit;

/// <summary>
/// Makes one module's references to types and members. It stands in for Cecil's importer, which would add references
/// to System.Private.CoreLib, to the module itself, and to second versions of assemblies.
/// </summary>
internal sealed class Importer
{
    private const Loaded.BindingFlags Declared =
        Loaded.BindingFlags.Public
        | Loaded.BindingFlags.Instance
        | Loaded.BindingFlags.Static
        | Loaded.BindingFlags.DeclaredOnly;

    private readonly NamedTypes _named;
    private readonly Dictionary<Type, TypeReference> _loadedTypes = [];
    private readonly Dictionary<(Type, string), MethodReference> _loadedMethods = [];
    private readonly TypeReference _classParameters;
    private readonly MethodReference _methodParameters;

    public Importer(ModuleDefinition module, AssemblyCatalog catalog)
    {
        Module = module;
        _named = new NamedTypes(module, catalog, Opened);
        _classParameters = new TypeReference("", "", module, module);
        _methodParameters = new MethodReference("", module.TypeSystem.Void, _classParameters);
        Marks = new Marks(this);
    }

    public ModuleDefinition Module { get; }

    public Marks Marks { get; }

    public TypeSystem Core => Module.TypeSystem;

    /// <summary>The field of an invocation that holds the instance.</summary>
    public FieldReference Target =>
        field ??= new FieldReference(nameof(Runtime.Invocation.Target), Core.Object, Type(typeof(Runtime.Invocation)));

    /// <summary>The assemblies whose non-public types or members the woven code uses.</summary>
    public SortedSet<string> Opened { get; } = new(StringComparer.Ordinal);

    public TypeReference Type(Type type)
    {
        if (!_loadedTypes.TryGetValue(type, out var reference))
        {
            reference = Type(ReflectedTypes.Describe(type));
            _loadedTypes[type] = reference;
        }

        return reference;
    }

    public TypeReference Type(TypeRef type)
    {
        var arguments = Array.ConvertAll(type.Arguments, Type);
        var result = type.Kind switch
        {
            TypeKind.Named => Generics.Instantiate(Named(type.Name, type.Assembly), arguments),
            TypeKind.Array => Generics.Array(arguments[0], type.Number),
            TypeKind.ByRef => new ByReferenceType(arguments[0]),
            TypeKind.Pointer => new PointerType(arguments[0]),
            TypeKind.FunctionPointer => Generics.FunctionPointer(
                (MethodCallingConvention)type.Number,
                arguments[^1],
                arguments[..^1]
            ),
            _ => Parameter(type.Kind == TypeKind.MethodParameter, type.Number),
        };
        foreach (var modifier in type.Modifiers)
        {
            result = modifier.Required
                ? new RequiredModifierType(Type(modifier.Type), result)
                : new OptionalModifierType(Type(modifier.Type), result);
        }

        return result;
    }

    /// <summary>A type parameter of whichever class or method the code ends up in.</summary>
    public GenericParameter Parameter(bool ofMethod, int position)
    {
        IGenericParameterProvider owner = ofMethod ? _methodParameters : _classParameters;
        while (owner.GenericParameters.Count <= position)
        {
            var prefix = ofMethod ? "!!" : "!";
            owner.GenericParameters.Add(new GenericParameter($"{prefix}{owner.GenericParameters.Count}", owner));
        }

        return owner.GenericParameters[position];
    }

    public MethodReference Method(MethodRef method)
    {
        var facts = method.Method;
        var reference = Members.Reference(
            Type(method.Owner),
            facts.Name,
            !facts.IsStatic,
            Type(facts.ReturnType),
            Array.ConvertAll(facts.Parameters, parameter => Type(parameter.Type))
        );
        AddTypeParameters(reference, facts.TypeParameters.Length);
        if (IsInternal(facts.Access))
        {
            Open(reference);
        }

        return Generics.Instantiate(PreferDefinition(reference), method.TypeArguments.Select(Type));
    }

    public FieldReference Field(FieldRef field)
    {
        var reference = new FieldReference(field.Field.StorageName, Type(field.Field.Type), Type(field.Owner));
        if ((ModifierFlags.Of(field.Field.Flags) & Abstractions.Modifiers.Internal) != 0)
        {
            Open(reference);
        }

        return PreferDefinition(reference);
    }

    /// <summary>A public method of Plastic or the framework: the one of that name with the fewest parameters.</summary>
    public MethodReference Method(Type owner, string name)
    {
        if (!_loadedMethods.TryGetValue((owner, name), out var reference))
        {
            var flags = name == ".ctor" ? Declared | Loaded.BindingFlags.NonPublic : Declared;
            var overloads = owner.GetMember(name, flags).OfType<Loaded.MethodBase>();
            reference = Method(overloads.MinBy(method => method.GetParameters().Length)!);
            _loadedMethods[(owner, name)] = reference;
        }

        return reference;
    }

    public MethodReference Method(Loaded.MethodBase method)
    {
        var reference = Members.Reference(
            Type(method.DeclaringType!),
            method.Name,
            !method.IsStatic,
            Type((method as Loaded.MethodInfo)?.ReturnType ?? typeof(void)),
            Array.ConvertAll(method.GetParameters(), parameter => Type(parameter.ParameterType))
        );
        if (method.IsGenericMethodDefinition)
        {
            AddTypeParameters(reference, method.GetGenericArguments().Length);
        }

        return reference;
    }

    public MethodReference Method(Type owner, string name, TypeReference typeArgument) =>
        Generics.Instantiate(Method(owner, name), [typeArgument]);

    /// <summary>The definition of a method of this module; otherwise the reference itself.</summary>
    public static MethodReference PreferDefinition(MethodReference method)
    {
        if (method.DeclaringType is not TypeDefinition owner)
        {
            return method;
        }

        return MetadataResolver.GetMethod(owner.Methods, method) ?? method;
    }

    public static FieldReference PreferDefinition(FieldReference field) =>
        (field.DeclaringType as TypeDefinition)?.Fields.FirstOrDefault(found => found.Name == field.Name) ?? field;

    public TypeDefinition AddStaticClass(string name)
    {
        var type = new TypeDefinition(
            "",
            name,
            TypeAttributes.NotPublic | TypeAttributes.Abstract | TypeAttributes.Sealed | TypeAttributes.BeforeFieldInit,
            Core.Object
        );
        Module.Types.Add(Marks.Hidden(type));
        return type;
    }

    public TypeReference Named(string name, string? assembly) => _named.Get(name, assembly);

    private static bool IsInternal(Loaded.MethodAttributes access) =>
        access
            is Loaded.MethodAttributes.Assembly
                or Loaded.MethodAttributes.FamANDAssem
                or Loaded.MethodAttributes.FamORAssem;

    private static void AddTypeParameters(MethodReference method, int count)
    {
        for (var i = 0; i < count; i++)
        {
            method.GenericParameters.Add(new GenericParameter(method));
        }
    }

    private void Open(MemberReference member) => Opened.Add(Describer.AssemblyOf(member.DeclaringType.Resolve()));
}
