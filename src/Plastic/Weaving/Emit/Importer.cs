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

    private readonly AssemblyCatalog _catalog;
    private readonly Dictionary<(string, string?), TypeReference> _named = [];
    private readonly Dictionary<Type, TypeReference> _loadedTypes = [];
    private readonly Dictionary<(Type, string), MethodReference> _loadedMethods = [];
    private readonly TypeReference _classParameters;
    private readonly MethodReference _methodParameters;
    private Dictionary<string, TypeReference>? _existing;

    public Importer(ModuleDefinition module, AssemblyCatalog catalog)
    {
        (Module, _catalog) = (module, catalog);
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

    public TypeReference Type(Type type) =>
        _loadedTypes.TryGetValue(type, out var known)
            ? known
            : _loadedTypes[type] = Type(ReflectedTypes.Describe(type));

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
            owner.GenericParameters.Add(
                new GenericParameter($"{(ofMethod ? "!!" : "!")}{owner.GenericParameters.Count}", owner)
            );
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
        Array.ForEach(facts.TypeParameters, _ => reference.GenericParameters.Add(new GenericParameter(reference)));
        OpenIf(
            facts.Access
                is Loaded.MethodAttributes.Assembly
                    or Loaded.MethodAttributes.FamANDAssem
                    or Loaded.MethodAttributes.FamORAssem,
            reference
        );
        return Generics.Instantiate(PreferDefinition(reference), method.TypeArguments.Select(Type));
    }

    public FieldReference Field(FieldRef field)
    {
        var reference = new FieldReference(field.Field.StorageName, Type(field.Field.Type), Type(field.Owner));
        OpenIf((ModifierFlags.Of(field.Field.Flags) & Abstractions.Modifiers.Internal) != 0, reference);
        return PreferDefinition(reference);
    }

    /// <summary>A public method of Plastic or the framework: the one of that name with the fewest parameters.</summary>
    public MethodReference Method(Type owner, string name)
    {
        if (!_loadedMethods.TryGetValue((owner, name), out var reference))
        {
            var flags = name == ".ctor" ? Declared | Loaded.BindingFlags.NonPublic : Declared;
            reference = _loadedMethods[(owner, name)] = Method(
                owner.GetMember(name, flags).OfType<Loaded.MethodBase>().MinBy(method => method.GetParameters().Length)!
            );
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
        foreach (var _ in method.IsGenericMethodDefinition ? method.GetGenericArguments() : [])
        {
            reference.GenericParameters.Add(new GenericParameter(reference));
        }

        return reference;
    }

    public MethodReference Method(Type owner, string name, TypeReference typeArgument) =>
        Generics.Instantiate(Method(owner, name), [typeArgument]);

    public static MethodReference PreferDefinition(MethodReference method) =>
        (method.DeclaringType is TypeDefinition owner ? MetadataResolver.GetMethod(owner.Methods, method) : null)
        ?? method;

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

    public TypeReference Named(string name, string? assembly)
    {
        if (!_named.TryGetValue((name, assembly), out var reference))
        {
            reference = _named[(name, assembly)] = Primitive(name)
                ?? Reference(
                    _catalog.FindType(name, assembly)
                        ?? throw new ProblemSite().Invalid(
                            Codes.MissingDependency,
                            $"The type {name} is needed, and was not found in '{assembly}'.",
                            "Reference that assembly from the target, or put it beside it."
                        )
                );
        }

        return reference;
    }

    private void OpenIf(bool hidden, MemberReference member)
    {
        if (hidden)
        {
            Opened.Add(Describer.AssemblyOf(member.DeclaringType.Resolve()));
        }
    }

    private TypeReference Reference(TypeDefinition type)
    {
        if (!type.IsPublic && !type.IsNestedPublic)
        {
            Opened.Add(Describer.AssemblyOf(type));
        }

        if (Describer.AssemblyOf(type) == Module.Assembly.Name.Name)
        {
            return Module.GetType(type.FullName);
        }

        _existing ??= Module
            .GetTypeReferences()
            .DistinctBy(existing => existing.FullName)
            .ToDictionary(existing => existing.FullName);
        var outer = type.DeclaringType is null ? null : Reference(type.DeclaringType);
        var scope = outer?.Scope
            ?? (
                _existing.TryGetValue(type.FullName, out var same) && Exports(same.Scope.Name, type)
                    ? same.Scope
                    : ScopeOf(type)
            );
        return new TypeReference(type.Namespace, type.Name, Module, scope, type.IsValueType) { DeclaringType = outer };
    }

    private bool Exports(string assembly, TypeDefinition type) =>
        _catalog.Exported(_catalog.Module(assembly), type.FullName) is { } found
        && Describer.AssemblyOf(found) == Describer.AssemblyOf(type);

    private AssemblyNameReference ScopeOf(TypeDefinition type)
    {
        var name = type.Module.Assembly.Name;
        if (
            AssemblyLocator.IsFramework(name.Name)
            && Module.AssemblyReferences.FirstOrDefault(reference =>
                AssemblyLocator.IsFramework(reference.Name) && Exports(reference.Name, type)
            )
                is { } facade
        )
        {
            return facade;
        }

        if (name.Name.StartsWith("System.Private.", StringComparison.Ordinal))
        {
            var exporter = Exports("System.Runtime", type)
                ? "System.Runtime"
                : _catalog.Locator.ExporterOf(type.FullName);
            name = exporter is not null
                ? _catalog.Module(exporter)!.Assembly.Name
                : throw new ProblemSite().Invalid(
                    Codes.WrongType,
                    $"{type.FullName} is private to the runtime, so no assembly can refer to it.",
                    "Use its public base type or an interface."
                );
        }

        if (Module.AssemblyReferences.FirstOrDefault(reference => reference.Name == name.Name) is not { } scope)
        {
            Module.AssemblyReferences.Add(
                scope = new AssemblyNameReference(name.Name, name.Version)
                {
                    PublicKeyToken = name.PublicKeyToken,
                    Culture = name.Culture,
                }
            );
        }

        return scope;
    }

    // A signature must spell these with their own codes, which only the type system's references do.
    private TypeReference? Primitive(string name) =>
        CSharpWords.AliasOf(name) switch
        {
            "void" => Core.Void,
            "object" => Core.Object,
            "string" => Core.String,
            "bool" => Core.Boolean,
            "char" => Core.Char,
            "sbyte" => Core.SByte,
            "byte" => Core.Byte,
            "short" => Core.Int16,
            "ushort" => Core.UInt16,
            "int" => Core.Int32,
            "uint" => Core.UInt32,
            "long" => Core.Int64,
            "ulong" => Core.UInt64,
            "float" => Core.Single,
            "double" => Core.Double,
            "nint" => Core.IntPtr,
            "nuint" => Core.UIntPtr,
            _ => name == "System.TypedReference" ? Core.TypedReference : null,
        };
}
