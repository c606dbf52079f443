using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Model;
using Plastic.Reading;
using Plastic.Runtime;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Advice;

/// <summary>
/// The base class that holds an invocation's arguments and result, and tells the runtime where they are. It is most of
/// the generated code, so <see cref="FrameShapes"/> shares it among methods.
/// </summary>
internal sealed class FrameShape
{
    private readonly FrameScope _scope;
    private readonly TypeReference _self;

    public FrameShape(FrameScope scope, MethodFacts facts)
    {
        _scope = scope;
        Type = AddClass();
        _self = scope.Self(Type);
        foreach (var parameter in scope.Method.Parameters)
        {
            var refKind = facts.Parameters[parameter.Index].RefKind;
            Arguments.Add(AddValue(parameter.Index, parameter.ParameterType.Bare(), refKind));
        }

        List<FrameValue> values = [.. Arguments];
        if (!scope.Method.ReturnType.IsVoid())
        {
            Result = AddValue(Call.Result, scope.Method.ReturnType.Bare(), RefKind.None);
            values.Insert(0, Result);
        }

        IsScoped = values.Exists(value => value.Storage != Storage.Copy);
        var baseClass = IsScoped ? typeof(ScopedInvocation) : typeof(Invocation);
        Constructor = scope.Derive(Type, Importer.Method(baseClass, ".ctor"));

        var unboxed = values.FindAll(MayBeValueType);
        AddLocate(values);
        AddStore(unboxed);
        AddBox(unboxed.FindAll(value => !IsStackOnly(value.Type)));
        if (IsScoped)
        {
            AddScope(values);
        }
    }

    public TypeDefinition Type { get; }

    public MethodDefinition Constructor { get; }

    public List<FrameValue> Arguments { get; } = [];

    public FrameValue? Result { get; }

    /// <summary>Whether some value stays on the advised call's stack.</summary>
    public bool IsScoped { get; }

    private Importer Importer => _scope.Importer;

    public FieldReference Own(FieldDefinition field) => Generics.On(_self, field);

    /// <summary>Pushes a value's address, in code of this class or a subclass.</summary>
    public Emitter Address(Emitter il, FrameValue value)
    {
        if (value.Storage == Storage.Copy)
        {
            return il.This().Op(OpCodes.Ldflda, Own(value.Field));
        }

        var original = Emitter.Label();
        var done = Emitter.Label();
        if (value.Spare is not null)
        {
            il.This().Op(OpCodes.Ldfld, Own(value.UsesSpare!)).Op(OpCodes.Brfalse, original);
            il.This().Op(OpCodes.Ldflda, Own(value.Spare)).Op(OpCodes.Br, done);
            il.Mark(original);
        }

        Dereference(il, value, nameof(ScopedInvocation.At));
        return il.Mark(done);
    }

    private static bool MayBeValueType(FrameValue value)
    {
        if (value.Storage == Storage.Reference)
        {
            return false;
        }

        return value.Type.IsGenericParameter || (value.Type.IsValueType && !value.Type.IsStackOnly());
    }

    /// <summary>Writes <c>if (index == value.Index) { emit(value); return; }</c> for each value.</summary>
    private static void SwitchOnIndex(Emitter il, IEnumerable<FrameValue> values, Action<FrameValue> emit)
    {
        foreach (var value in values)
        {
            var next = Emitter.Label();
            il.Argument(0).Int(value.Index).Op(OpCodes.Bne_Un, next);
            emit(value);
            il.Op(OpCodes.Ret).Mark(next);
        }
    }

    private TypeDefinition AddClass()
    {
        if (!_scope.CanShareShape)
        {
            return _scope.AddClass(TypeAttributes.Abstract);
        }

        var shared = Importer.AddStaticClass($"<Plastic>Call{Importer.Module.Types.Count}");
        shared.IsSealed = false;
        return shared;
    }

    /// <summary>Passes the pointer in a value's field to a method of <see cref="ScopedInvocation"/>.</summary>
    private void Dereference(Emitter il, FrameValue value, string method) =>
        il.This().This().Op(OpCodes.Ldfld, Own(value.Field)).Call(Importer.Method(typeof(ScopedInvocation), method));

    private Emitter Override(Type owner, string name) => FrameScope.Override(Type, Importer.Method(owner, name));

    private void AddLocate(List<FrameValue> values)
    {
        var il = Override(typeof(Call), nameof(Call.Locate));
        SwitchOnIndex(il, values, value => Locate(il, value));

        // type = null; return ref Unsafe.NullRef<byte>();
        il.Argument(2).Op(OpCodes.Ldnull).Op(OpCodes.Stind_Ref);
        il.Op(OpCodes.Ldc_I4_0).Op(OpCodes.Conv_U).Return();
    }

    private void Locate(Emitter il, FrameValue value)
    {
        var isPointer = value.Type.IsPointer || value.Type.IsFunctionPointer;
        var type = isPointer ? new PointerType(Importer.Core.Void) : _scope.Inside(value.Type);
        il.Argument(2).TypeOf(type, Importer).Op(OpCodes.Stind_Ref);
        if (value.UsesSpare is { } usesSpare)
        {
            // usesSpare |= write;
            il.This().This().Op(OpCodes.Ldfld, Own(usesSpare)).Argument(1).Op(OpCodes.Or);
            il.Op(OpCodes.Stfld, Own(usesSpare));
        }

        if (value.Storage == Storage.Reference)
        {
            Dereference(il, value, nameof(ScopedInvocation.Through));
        }
        else
        {
            Address(il, value);
        }
    }

    private void AddStore(List<FrameValue> unboxed)
    {
        if (unboxed.Count == 0)
        {
            return;
        }

        var il = Override(typeof(Call), nameof(Call.Store));
        SwitchOnIndex(il, unboxed, value =>
        {
            if (value.UsesSpare is { } usesSpare)
            {
                il.This().Int(1).Op(OpCodes.Stfld, Own(usesSpare));
            }

            Address(il, value)
                .Argument(1)
                .Op(OpCodes.Unbox_Any, _scope.Inside(value.Type))
                .Op(OpCodes.Stobj, _scope.Inside(value.Type));
        });
        il.Return();
    }

    private void AddBox(List<FrameValue> unboxed)
    {
        if (unboxed.Count == 0)
        {
            return;
        }

        var il = Override(typeof(Call), nameof(Call.Box));
        SwitchOnIndex(il, unboxed, value =>
        {
            var type = _scope.Inside(value.Type);
            il.Argument(1).Op(OpCodes.Ldobj, type).Op(OpCodes.Box, type);
        });
        il.This().Argument(0).Argument(1).Op(OpCodes.Call, Importer.Method(typeof(Call), nameof(Call.Box))).Return();
    }

    private void AddScope(List<FrameValue> values)
    {
        var il = Override(typeof(ScopedInvocation), nameof(ScopedInvocation.IsScoped));
        SwitchOnIndex(il, values.Where(value => value.Storage != Storage.Copy), _ => il.Int(1));
        il.Int(0).Return();
        if (Result?.Storage == Storage.Reference)
        {
            Override(typeof(ScopedInvocation), "get_" + nameof(ScopedInvocation.ReturnsReference)).Int(1).Return();
        }
    }

    private FrameValue AddValue(int index, TypeReference declared, RefKind kind)
    {
        var type = declared is ByReferenceType reference ? reference.ElementType.Bare() : declared;
        var storage = StorageOf(index, declared);
        var name = index == Call.Result ? "result" : $"p{index}";
        var fieldType = storage == Storage.Copy ? _scope.Inside(type) : Importer.Core.IntPtr;
        var value = new FrameValue(index, type, storage, AddField(name, fieldType));
        if (kind != RefKind.In || IsStackOnly(type))
        {
            return value;
        }

        return value with
        {
            Spare = AddField(name + "Spare", _scope.Inside(type)),
            UsesSpare = AddField(name + "UsesSpare", Importer.Core.Boolean),
        };
    }

    private Storage StorageOf(int index, TypeReference declared)
    {
        if (declared.IsByReference)
        {
            return index == Call.Result ? Storage.Reference : Storage.Alias;
        }

        return IsStackOnly(declared) ? Storage.Stack : Storage.Copy;
    }

    private bool IsStackOnly(TypeReference type)
    {
        if (type is not GenericParameter parameter)
        {
            return type.IsStackOnly();
        }

        // An introduced method's signature names a type parameter by position only, so look up its declaration.
        var ofMethod = parameter.Type == GenericParameterType.Method;
        var declared = ofMethod ? _scope.Method.GenericParameters : _scope.Woven.Type.GenericParameters;
        return declared[parameter.Position].IsStackOnly();
    }

    private FieldDefinition AddField(string name, TypeReference type)
    {
        Type.Fields.Add(new FieldDefinition(name, FieldAttributes.Public, type));
        return Type.Fields[^1];
    }
}
