using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Model;
using Plastic.Reading;
using Plastic.Runtime;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Advice;

/// <summary>
/// The base class that holds an invocation's arguments and result, and tells the runtime where they are. It is most of
/// the generated code, so methods that are not generic share one for each signature.
/// </summary>
internal sealed class FrameShape
{
    private readonly FrameScope _scope;
    private readonly TypeReference _self;

    public FrameShape(FrameScope scope, MethodFacts facts)
    {
        _scope = scope;
        if (scope.IsGeneric)
        {
            Type = scope.AddClass(TypeAttributes.Abstract);
        }
        else
        {
            Type = Importer.AddStaticClass($"<Plastic>Call{Importer.Module.Types.Count}");
            Type.IsSealed = false;
        }

        _self = scope.Self(Type);
        Arguments =
        [
            .. scope.Method.Parameters.Select(parameter =>
                AddValue(parameter.Index, parameter.ParameterType.Bare(), facts.Parameters[parameter.Index].RefKind)
            ),
        ];
        Result = scope.Method.ReturnType.IsVoid()
            ? null
            : AddValue(Call.Result, scope.Method.ReturnType.Bare(), RefKind.None);
        List<FrameValue> values = Result is null ? Arguments : [Result, .. Arguments];
        IsScoped = values.Exists(value => value.Storage != Storage.Copy);
        Constructor = scope.Derive(
            Type,
            Importer.Method(IsScoped ? typeof(ScopedInvocation) : typeof(Invocation), ".ctor")
        );
        AddLocate(values);
        var unboxed = values.FindAll(value =>
            value.Storage != Storage.Reference
            && (value.Type.IsGenericParameter || (value.Type.IsValueType && !value.Type.IsStackOnly()))
        );
        AddStore(unboxed);
        AddBox(unboxed.FindAll(value => !IsStackOnly(value.Type)));
        if (IsScoped)
        {
            AddScope(values);
        }
    }

    public TypeDefinition Type { get; }

    public MethodDefinition Constructor { get; }

    public List<FrameValue> Arguments { get; }

    public FrameValue? Result { get; }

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

        var (original, done) = (Emitter.Label(), Emitter.Label());
        if (value.Spare is not null)
        {
            il.This()
                .Op(OpCodes.Ldfld, Own(value.UsesSpare!))
                .Op(OpCodes.Brfalse, original)
                .This()
                .Op(OpCodes.Ldflda, Own(value.Spare))
                .Op(OpCodes.Br, done)
                .Mark(original);
        }

        return il.This()
            .This()
            .Op(OpCodes.Ldfld, Own(value.Field))
            .Call(Importer.Method(typeof(ScopedInvocation), nameof(ScopedInvocation.At)))
            .Mark(done);
    }

    /// <summary>Runs the code for the value whose index is the first argument, and goes on if there is none.</summary>
    private static void Select(Emitter il, IEnumerable<FrameValue> values, Action<FrameValue> emit)
    {
        foreach (var value in values)
        {
            var next = Emitter.Label();
            il.Argument(0).Int(value.Index).Op(OpCodes.Bne_Un, next);
            emit(value);
            il.Op(OpCodes.Ret).Mark(next);
        }
    }

    private Emitter Override(Type owner, string name) => FrameScope.Override(Type, Importer.Method(owner, name));

    private void AddLocate(List<FrameValue> values)
    {
        var il = Override(typeof(Call), nameof(Call.Locate));
        Select(il, values, value =>
        {
            il.Argument(2)
                .TypeOf(
                    value.Type.IsPointer || value.Type.IsFunctionPointer
                        ? new PointerType(Importer.Core.Void)
                        : _scope.Inside(value.Type),
                    Importer
                )
                .Op(OpCodes.Stind_Ref);
            if (value.UsesSpare is { } usesSpare)
            {
                il.This()
                    .This()
                    .Op(OpCodes.Ldfld, Own(usesSpare))
                    .Argument(1)
                    .Op(OpCodes.Or)
                    .Op(OpCodes.Stfld, Own(usesSpare));
            }

            _ =
                value.Storage == Storage.Reference
                    ? il.This()
                        .This()
                        .Op(OpCodes.Ldfld, Own(value.Field))
                        .Call(Importer.Method(typeof(ScopedInvocation), nameof(ScopedInvocation.Through)))
                    : Address(il, value);
        });
        il.Argument(2).Op(OpCodes.Ldnull).Op(OpCodes.Stind_Ref).Op(OpCodes.Ldc_I4_0).Op(OpCodes.Conv_U).Return();
    }

    private void AddStore(List<FrameValue> unboxed)
    {
        if (unboxed.Count == 0)
        {
            return;
        }

        var il = Override(typeof(Call), nameof(Call.Store));
        Select(il, unboxed, value =>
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
        Select(il, unboxed, value =>
        {
            var type = _scope.Inside(value.Type);
            il.Argument(1).Op(OpCodes.Ldobj, type).Op(OpCodes.Box, type);
        });
        il.This().Argument(0).Argument(1).Op(OpCodes.Call, Importer.Method(typeof(Call), nameof(Call.Box))).Return();
    }

    private void AddScope(List<FrameValue> values)
    {
        var il = Override(typeof(ScopedInvocation), nameof(ScopedInvocation.IsScoped));
        Select(il, values.Where(value => value.Storage != Storage.Copy), _ => il.Int(1));
        il.Int(0).Return();
        if (Result?.Storage == Storage.Reference)
        {
            Override(typeof(ScopedInvocation), "get_" + nameof(ScopedInvocation.ReturnsReference)).Int(1).Return();
        }
    }

    private FrameValue AddValue(int index, TypeReference declared, RefKind kind)
    {
        var type = declared is ByReferenceType reference ? reference.ElementType.Bare() : declared;
        var storage =
            declared.IsByReference ? (index == Call.Result ? Storage.Reference : Storage.Alias)
            : IsStackOnly(type) ? Storage.Stack
            : Storage.Copy;
        var name = index == Call.Result ? "result" : $"p{index}";
        var value = new FrameValue(
            index,
            type,
            storage,
            AddField(name, storage == Storage.Copy ? _scope.Inside(type) : Importer.Core.IntPtr)
        );
        return kind == RefKind.In && !IsStackOnly(type)
            ? value with
            {
                Spare = AddField(name + "Spare", _scope.Inside(type)),
                UsesSpare = AddField(name + "UsesSpare", Importer.Core.Boolean),
            }
            : value;
    }

    // An introduced method's type parameters are known only by position.
    private bool IsStackOnly(TypeReference type) =>
        type is GenericParameter parameter
            ? (
                parameter.Type == GenericParameterType.Method
                    ? _scope.Method.GenericParameters
                    : _scope.Woven.Type.GenericParameters
            )[parameter.Position]
                .IsStackOnly()
            : type.IsStackOnly();

    private FieldDefinition AddField(string name, TypeReference type)
    {
        Type.Fields.Add(new FieldDefinition(name, FieldAttributes.Public, type));
        return Type.Fields[^1];
    }
}
