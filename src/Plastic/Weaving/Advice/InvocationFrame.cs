using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Model;
using Plastic.Plans;
using Plastic.Reading;
using Plastic.Runtime;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Advice;

/// <summary>
/// The invocation classes of one method. They are nested in its class and take the class's type parameters and then
/// the method's. With one layer the frame is that layer's class; with more, it is their common base.
/// </summary>
internal sealed class InvocationFrame
{
    private readonly WovenClass _woven;
    private readonly MethodDefinition _method;
    private readonly bool _hasOneLayer;
    private readonly MethodDefinition _constructor;

    public InvocationFrame(WovenClass woven, MethodPlan plan, MethodDefinition method)
    {
        (_woven, _method, _hasOneLayer) = (woven, method, plan.Advice.Count == 1);
        Type = AddClass(_hasOneLayer ? TypeAttributes.Sealed : TypeAttributes.Abstract);
        Self = Generics.Instantiate(Type, Type.GenericParameters);
        Arguments = [.. method.Parameters.Select(parameter => AddValue(parameter.Index, parameter.ParameterType.Bare(), plan.Facts.Parameters[parameter.Index].RefKind))];
        Result = method.ReturnType.IsVoid() ? null : AddValue(Call.Result, method.ReturnType.Bare(), RefKind.None);
        IsScoped = Result is { Storage: not Storage.Copy } || Arguments.Exists(value => value.Storage != Storage.Copy);
        var root = IsScoped ? typeof(ScopedInvocation) : typeof(Invocation);
        Type.BaseType = Importer.Type(root);
        _constructor = AddConstructor(Type, Importer.Method(root, ".ctor"));
        new FrameMembers(woven, this).Add(plan, method);
    }

    public TypeDefinition Type { get; }

    public TypeReference Self { get; }

    public List<FrameValue> Arguments { get; }

    public FrameValue? Result { get; }

    public bool IsScoped { get; }

    private Importer Importer => _woven.Importer;

    /// <summary>A type of the method's signature, as code in these classes names it.</summary>
    public TypeReference Inside(TypeReference type) => !_method.HasGenericParameters ? type : Generics.Rebuild(
        type, leaf => leaf is GenericParameter { Type: GenericParameterType.Method } parameter ? Importer.Parameter(ofMethod: false, _woven.Type.GenericParameters.Count + parameter.Position) : leaf);

    /// <summary>A method that has the advised one's type parameters, as code in these classes names it.</summary>
    public MethodReference Inside(MethodDefinition method) => Generics.Instantiate(Generics.On(_woven.Self, method), method.GenericParameters.Select(Inside));

    /// <summary>One of these classes, as the advised method names it.</summary>
    public TypeReference Outside(TypeDefinition type) => type.HasGenericParameters ? Generics.Instantiate(type, _woven.Type.GenericParameters.Concat(_method.GenericParameters)) : type;

    /// <summary>Pushes a value's address, in code of these classes.</summary>
    public Emitter Address(Emitter il, FrameValue value)
    {
        if (value.Storage == Storage.Copy)
        {
            return il.This().Op(OpCodes.Ldflda, Own(value.Field));
        }

        var (original, done) = (Emitter.Label(), Emitter.Label());
        if (value.Spare is not null)
        {
            il.This().Op(OpCodes.Ldfld, Own(value.UsesSpare!)).Op(OpCodes.Brfalse, original).This().Op(OpCodes.Ldflda, Own(value.Spare)).Op(OpCodes.Br, done).Mark(original);
        }

        return il.This().This().Op(OpCodes.Ldfld, Own(value.Field)).Call(Importer.Method(typeof(ScopedInvocation), nameof(ScopedInvocation.At))).Mark(done);
    }

    public FieldReference Own(FieldDefinition field) => Generics.On(Self, field);

    public static Emitter Override(TypeDefinition type, MethodReference inherited)
    {
        var method = new MethodDefinition(inherited.Name, MethodAttributes.Public | MethodAttributes.Virtual | MethodAttributes.HideBySig, inherited.ReturnType) { AggressiveInlining = true };
        foreach (var parameter in inherited.Parameters)
        {
            method.Parameters.Add(new ParameterDefinition(parameter.ParameterType));
        }

        type.Methods.Add(method);
        return new Emitter(method);
    }

    /// <summary>Adds the class of the layer that calls <paramref name="next"/>, and returns its constructor.</summary>
    public MethodDefinition AddLayer(MethodDefinition next)
    {
        var layer = _hasOneLayer ? Type : AddClass(TypeAttributes.Sealed);
        var il = Override(layer, IsScoped ? Importer.Method(typeof(ScopedInvocation), nameof(ScopedInvocation.RunInScope)) : Importer.Method(typeof(Invocation), nameof(Invocation.Run)));
        _ = Result is null ? il : Result.Storage == Storage.Copy ? il.This() : Address(il, Result);
        if (next.HasThis)
        {
            il.This().Op(OpCodes.Ldfld, Importer.Target);
        }

        foreach (var argument in Arguments)
        {
            _ = argument.Storage switch
            {
                Storage.Copy => il.This().Op(OpCodes.Ldfld, Own(argument.Field)),
                Storage.Stack => Address(il, argument).Op(OpCodes.Ldobj, Inside(argument.Type)),
                _ => Address(il, argument),
            };
        }

        il.Call(Inside(next));
        (Result?.Storage switch
        {
            null => il,
            Storage.Copy => il.Op(OpCodes.Stfld, Own(Result.Field)),
            Storage.Stack => il.Op(OpCodes.Stobj, Inside(Result.Type)),
            _ => il.Op(OpCodes.Stfld, AdviceEntry.ReturnedValue(Importer)),
        }).Return();
        if (_hasOneLayer)
        {
            return _constructor;
        }

        layer.BaseType = Self;
        return AddConstructor(layer, Generics.On(Self, _constructor));
    }

    private MethodDefinition AddConstructor(TypeDefinition type, MethodReference baseConstructor)
    {
        var constructor = Members.Method(".ctor", Members.Constructor | MethodAttributes.Public, Importer.Core.Void);
        type.Methods.Add(constructor);
        new Emitter(constructor).This().Call(baseConstructor).Return();
        return constructor;
    }

    private TypeDefinition AddClass(TypeAttributes flags)
    {
        var arity = _method.HasGenericParameters ? $"`{_method.GenericParameters.Count}" : "";
        var type = new TypeDefinition("", $"{CSharpWords.ToIdentifier(_method.Name)}${_woven.Type.NestedTypes.Count}{arity}", flags | TypeAttributes.NestedPrivate | TypeAttributes.BeforeFieldInit);
        _woven.Type.NestedTypes.Add(Importer.Marks.Hidden(type));
        if (_woven.Type.HasGenericParameters || _method.HasGenericParameters)
        {
            Generics.Copy(_woven.Type.GenericParameters.Concat(_method.GenericParameters), type, Inside);
        }

        return type;
    }

    private FrameValue AddValue(int index, TypeReference declared, RefKind kind)
    {
        var type = declared is ByReferenceType reference ? reference.ElementType.Bare() : declared;
        var storage = declared.IsByReference ? (index == Call.Result ? Storage.Reference : Storage.Alias) : IsStackOnly(type) ? Storage.Stack : Storage.Copy;
        var name = index == Call.Result ? "result" : $"p{index}";
        var value = new FrameValue(index, type, storage, AddField(name, storage == Storage.Copy ? Inside(type) : Importer.Core.IntPtr));
        return kind == RefKind.In && !IsStackOnly(type) ? value with { Spare = AddField(name + "Spare", Inside(type)), UsesSpare = AddField(name + "UsesSpare", Importer.Core.Boolean) } : value;
    }

    // An introduced method's type parameters are known only by position.
    private bool IsStackOnly(TypeReference type) => type is GenericParameter parameter
        ? (parameter.Type == GenericParameterType.Method ? _method.GenericParameters : _woven.Type.GenericParameters)[parameter.Position].IsStackOnly()
        : type.IsStackOnly();

    private FieldDefinition AddField(string name, TypeReference type)
    {
        Type.Fields.Add(new FieldDefinition(name, FieldAttributes.Public, type));
        return Type.Fields[^1];
    }
}
