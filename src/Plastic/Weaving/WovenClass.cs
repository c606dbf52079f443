using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Plans;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving;

/// <summary>A plan with the definitions that it is being applied to.</summary>
internal sealed class WovenClass(ClassPlan plan, Importer importer)
{
    private HashSet<string>? _names;

    public ClassPlan Plan { get; } = plan;

    public Importer Importer { get; } = importer;

    public TypeDefinition Type { get; } = importer.Module.GetType(plan.Type.Name.Replace('+', '/'));

    /// <summary>The class as its own code names it.</summary>
    public TypeReference Self => field ??= Generics.Instantiate(Type, Type.GenericParameters);

    public Dictionary<MethodPlan, MethodDefinition> Methods { get; } = [];

    public Dictionary<FieldPlan, FieldDefinition> Fields { get; } = [];

    /// <summary>The property or event of each accessor. Ask only once the class has its introduced members.</summary>
    public ILookup<MethodDefinition?, ICustomAttributeProvider> GroupsByAccessor =>
        field ??= AccessorsWithGroups().ToLookup(pair => pair.Accessor, pair => pair.Group);

    public SlotHolder Slots => field ??= new SlotHolder(this);

    /// <summary>
    /// The method that returns an instance's context, and first sets the instance up if need be. Null if instances
    /// carry no context.
    /// </summary>
    public MethodDefinition? Context { get; set; }

    /// <summary><see cref="Context"/> as a static method that takes any object, for a call through a pointer.</summary>
    public MethodDefinition ContextOf => field ??= AddContextOf();

    /// <summary>The method that constructors call in place of <see cref="Context"/>.</summary>
    public MethodDefinition? Begin { get; set; }

    public Dictionary<FieldPlan, UnseenField> ComputedConduits { get; } = [];

    /// <summary>A method of this class, as its own code names it.</summary>
    public MethodReference Own(MethodDefinition method) =>
        method.HasGenericParameters
            ? Generics.Instantiate(Generics.On(Self, method), method.GenericParameters)
            : Generics.On(Self, method);

    public FieldReference Own(FieldDefinition field) => Generics.On(Self, field);

    /// <summary>Emits a load or store of one of this class's fields, which is volatile if the field is.</summary>
    public Emitter AccessStorage(Emitter il, OpCode access, FieldDefinition field)
    {
        if (field.FieldType is RequiredModifierType { ModifierType.Name: "IsVolatile" })
        {
            il.Op(OpCodes.Volatile);
        }

        return il.Op(access, Own(field));
    }

    /// <summary>A name that no other generated member of the class has.</summary>
    public string Unique(string name)
    {
        _names ??= [];
        var unique = name;
        for (var repeat = 2; !_names.Add(unique); repeat++)
        {
            unique = $"{name}${repeat}";
        }

        return unique;
    }

    /// <summary>Adds a generated private instance method.</summary>
    public MethodDefinition AddMethod(
        string name,
        TypeReference returnType,
        params ReadOnlySpan<TypeReference> parameters
    )
    {
        var method = Members.Method(
            name,
            MethodAttributes.Private | MethodAttributes.HideBySig,
            returnType,
            parameters
        );
        Type.Methods.Add(Importer.Marks.Hidden(method));
        return method;
    }

    /// <summary>Adds a generated private static method.</summary>
    public MethodDefinition AddStaticMethod(
        string name,
        TypeReference returnType,
        params ReadOnlySpan<TypeReference> parameters
    )
    {
        var method = AddMethod(name, returnType, parameters);
        method.IsStatic = true;
        method.HasThis = false;
        return method;
    }

    /// <summary>Adds a generated private instance field.</summary>
    public FieldDefinition AddField(string name, TypeReference type)
    {
        var field = new FieldDefinition(name, FieldAttributes.Private, type);
        Type.Fields.Add(Importer.Marks.Hidden(field));
        return field;
    }

    private IEnumerable<(MethodDefinition? Accessor, ICustomAttributeProvider Group)> AccessorsWithGroups()
    {
        foreach (var property in Type.Properties)
        {
            yield return (property.GetMethod, property);
            yield return (property.SetMethod, property);
        }

        foreach (var declared in Type.Events)
        {
            yield return (declared.AddMethod, declared);
            yield return (declared.RemoveMethod, declared);
        }
    }

    private MethodDefinition AddContextOf()
    {
        var method = AddStaticMethod("$ContextOf", Context!.ReturnType, Importer.Core.Object);
        new Emitter(method).Argument(0).Call(Own(Context)).Return();
        return method;
    }
}
