using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Runtime;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Advice;

/// <summary>
/// The base class that holds an invocation's arguments and result, and tells the runtime where they are. It names none
/// of the user's types, so a few shapes serve all methods of a module.
/// <code>
/// abstract class Shape0&lt;T0&gt; : Invocation {    // for int Find(string), bool Has(Item), ...
///     T0 result;
///     object p0;
/// }
/// </code>
/// </summary>
internal sealed class FrameShape
{
    private readonly Importer _importer;
    private readonly Dictionary<int, FrameFields> _fields = [];

    public FrameShape(Importer importer, string name, List<FrameValue> values)
    {
        _importer = importer;
        Values = values;
        var arity = values.Count(value => value.IsTypeArgument);
        Type = importer.AddStaticClass(arity == 0 ? name : $"{name}`{arity}");
        Type.IsSealed = false;
        foreach (var value in values)
        {
            _fields[value.Index] = AddFields(value);
        }

        Self = Generics.Instantiate(Type, Type.GenericParameters);
        IsScoped = values.Exists(value => value.Storage != Storage.Copy);
        var baseConstructor = importer.Method(IsScoped ? typeof(ScopedInvocation) : typeof(Invocation), ".ctor");
        Constructor = FrameScope.Derive(Type, baseConstructor);

        AddLocate();
        AddStore(values.FindAll(value => value.IsTypeArgument));
        AddBox(values.FindAll(value => value.Typing == Typing.Argument));
        Release = AddRelease();
        Override(typeof(Invocation), "get_" + nameof(Invocation.MayDeclare)).Int(0).Return();
        if (IsScoped)
        {
            AddScope();
        }
        else
        {
            AddOffsetOf(values.FindAll(value => value.IsTypeArgument));
        }
    }

    public TypeDefinition Type { get; }

    /// <summary>The class as its own code names it.</summary>
    public TypeReference Self { get; }

    /// <summary>The values of the first method that had this shape. Only their types differ from another's.</summary>
    public List<FrameValue> Values { get; }

    public MethodDefinition Constructor { get; }

    public MethodDefinition Release { get; }

    /// <summary>Whether some value stays on the advised call's stack.</summary>
    public bool IsScoped { get; }

    /// <summary>The methods that run plain advice. Only a shape that is not scoped has them.</summary>
    public SharedEntry Entry => field ??= new SharedEntry(this, _importer);

    public FrameFields FieldsOf(FrameValue value) => _fields[value.Index];

    public FieldReference Own(FieldDefinition field) => Generics.On(Self, field);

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

    private FrameFields AddFields(FrameValue value)
    {
        var type = value.Typing switch
        {
            Typing.Object => _importer.Core.Object,
            Typing.Opaque => _importer.Core.IntPtr,
            _ => AddTypeParameter(value),
        };
        var name = value.Index == Call.Result ? "result" : $"p{value.Index}";
        var field = AddField(name, value.Storage == Storage.Copy ? type : _importer.Core.IntPtr);
        if (!value.HasSpare)
        {
            return new FrameFields(type, field, null, null);
        }

        var spare = AddField(name + "Spare", type);
        return new FrameFields(type, field, spare, AddField(name + "UsesSpare", _importer.Core.Boolean));
    }

    private GenericParameter AddTypeParameter(FrameValue value)
    {
        var parameter = new GenericParameter($"T{Type.GenericParameters.Count}", Type)
        {
            AllowByRefLikeConstraint = value.Typing == Typing.ArgumentOrRefStruct,
        };
        Type.GenericParameters.Add(parameter);
        return parameter;
    }

    private FieldDefinition AddField(string name, TypeReference type)
    {
        Type.Fields.Add(new FieldDefinition(name, FieldAttributes.Public, type));
        return Type.Fields[^1];
    }

    private Emitter Override(Type owner, string name) => FrameScope.Override(Type, _importer.Method(owner, name));

    private Emitter Address(Emitter il, FrameValue value) =>
        FieldsOf(value).Address(il, value.Storage, Self, _importer, isInScope: false);

    private void AddLocate()
    {
        var il = Override(typeof(Call), nameof(Call.Locate));
        SwitchOnIndex(il, Values, value => Locate(il, value));

        // type = null; return ref Unsafe.NullRef<byte>();
        il.Argument(2).Op(OpCodes.Ldnull).Op(OpCodes.Stind_Ref);
        il.Op(OpCodes.Ldc_I4_0).Op(OpCodes.Conv_U).Return();
    }

    private void Locate(Emitter il, FrameValue value)
    {
        var fields = FieldsOf(value);
        il.Argument(2);
        if (value.IsTypeArgument)
        {
            il.TypeOf(fields.Type, _importer);
        }
        else
        {
            il.This().Int(value.Index).Call(_importer.Method(typeof(Invocation), nameof(Invocation.DeclaredTypeAt)));
        }

        il.Op(OpCodes.Stind_Ref);
        if (fields.UsesSpare is { } usesSpare)
        {
            // usesSpare |= write;
            il.This().This().Op(OpCodes.Ldfld, Own(usesSpare)).Argument(1).Op(OpCodes.Or);
            il.Op(OpCodes.Stfld, Own(usesSpare));
        }

        if (value.Storage == Storage.Reference)
        {
            il.This().This().Op(OpCodes.Ldfld, Own(fields.Field));
            il.Call(_importer.Method(typeof(ScopedInvocation), nameof(ScopedInvocation.Through)));
        }
        else
        {
            Address(il, value);
        }
    }

    /// <summary>
    /// Writes <c>if (index == 0) return type == typeof(T0) ? OffsetOfField(ref p0) : 0;</c> for each value. The JIT
    /// turns typed access through this into a plain read or write of the field.
    /// </summary>
    private void AddOffsetOf(List<FrameValue> unboxed)
    {
        if (unboxed.Count == 0)
        {
            return;
        }

        var inherited = _importer.Method(typeof(Invocation), nameof(Invocation.OffsetOf));
        var il = FrameScope.Override(Type, inherited);
        SwitchOnIndex(il, unboxed, value =>
        {
            var matches = Emitter.Label();
            il.Argument(1).TypeOf(FieldsOf(value).Type, _importer);
            il.Call(_importer.Method(typeof(Type), "op_Equality")).Op(OpCodes.Brtrue_S, matches);
            il.Op(OpCodes.Ldc_I4_0).Op(OpCodes.Conv_I).Return();
            Address(il.Mark(matches).This(), value);
            il.Call(_importer.Method(typeof(Invocation), nameof(Invocation.OffsetOfField)));
        });
        il.This().Argument(0).Argument(1).Call(inherited).Return();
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
            var fields = FieldsOf(value);
            if (fields.UsesSpare is { } usesSpare)
            {
                il.This().Int(1).Op(OpCodes.Stfld, Own(usesSpare));
            }

            Address(il, value).Argument(1).Op(OpCodes.Unbox_Any, fields.Type).Op(OpCodes.Stobj, fields.Type);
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
            var type = FieldsOf(value).Type;
            il.Argument(1).Op(OpCodes.Ldobj, type).Op(OpCodes.Box, type);
        });
        il.This().Argument(0).Argument(1).Call(_importer.Method(typeof(Call), nameof(Call.Box))).Return();
    }

    /// <summary>Writes <c>override void Release() { p0 = default; result = default; base.Release(); }</c>.</summary>
    private MethodDefinition AddRelease()
    {
        var il = Override(typeof(Invocation), nameof(Invocation.Release));
        foreach (var field in Type.Fields)
        {
            il.This().Op(OpCodes.Ldflda, Own(field)).Op(OpCodes.Initobj, field.FieldType);
        }

        var baseClass = IsScoped ? typeof(ScopedInvocation) : typeof(Invocation);
        il.This().Call(_importer.Method(baseClass, nameof(Invocation.Release))).Return();
        return il.Body.Method;
    }

    private void AddScope()
    {
        var il = Override(typeof(ScopedInvocation), nameof(ScopedInvocation.IsScoped));
        SwitchOnIndex(il, Values.Where(value => value.Storage != Storage.Copy), _ => il.Int(1));
        il.Int(0).Return();
        if (Values.Exists(value => value.Storage == Storage.Reference))
        {
            Override(typeof(ScopedInvocation), "get_" + nameof(ScopedInvocation.ReturnsReference)).Int(1).Return();
        }
    }
}
