using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Runtime;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Advice;

/// <summary>
/// Writes the methods with which a shape runs plain advice, so that each advised method needs only a call.
/// <code>
/// T0 Enter(IMethodAdvice advice, object target, T1 p0) {
///     Target = target;
///     this.p0 = p0;
///     advice.Advise(this);
///     Rethrow();
///     return result;
/// }
/// T0 EnterSpare(IMethodAdvice advice, object target, T1 p0) {
///     SetTarget(ref target);
///     try { /* the rest of Enter */ } finally { Release(); }
/// }
/// </code>
/// </summary>
internal sealed class SharedEntry
{
    /// <summary>How many parameters of an entry come before the advised method's own.</summary>
    private const int Leading = 2;

    private readonly FrameShape _shape;
    private readonly Importer _importer;
    private readonly FrameFields? _result;
    private readonly List<FrameFields> _arguments;

    public SharedEntry(FrameShape shape, Importer importer)
    {
        _shape = shape;
        _importer = importer;
        _result = shape.Values.Find(value => value.Index == Call.Result) is { } result ? shape.FieldsOf(result) : null;
        _arguments = [.. shape.Values.Where(value => value.Index != Call.Result).Select(shape.FieldsOf)];
        ForNew = AddForNew();
        ForSpare = AddForSpare();
    }

    public MethodDefinition ForNew { get; }

    public MethodDefinition ForSpare { get; }

    private MethodDefinition AddForNew()
    {
        var method = AddMethod("Enter");
        var il = new Emitter(method);
        il.This().Argument(1).Op(OpCodes.Stfld, _importer.Target);
        Advise(il);
        il.Return();
        return method;
    }

    private MethodDefinition AddForSpare()
    {
        var method = AddMethod("EnterSpare");
        var il = new Emitter(method);
        var result = _result is null ? null : il.Local(_result.Type);
        il.This().Op(OpCodes.Ldarga_S, method.Parameters[1]);
        il.Call(_importer.Method(typeof(Invocation), nameof(Invocation.SetTarget)));
        il.TryAlways(
            () =>
            {
                Advise(il);
                if (result is not null)
                {
                    il.Store(result);
                }
            },
            () => il.This().Call(Generics.On(_shape.Self, _shape.Release))
        );
        if (result is not null)
        {
            il.Load(result);
        }

        il.Return();
        return method;
    }

    /// <summary>Stores the other arguments, runs the advice, and pushes the result if there is one.</summary>
    private void Advise(Emitter il)
    {
        for (var i = 0; i < _arguments.Count; i++)
        {
            il.This().Argument(Leading + i).Op(OpCodes.Stfld, _shape.Own(_arguments[i].Field));
        }

        il.Argument(0).This().CallVirtual(_importer.Method(typeof(IMethodAdvice), nameof(IMethodAdvice.Advise)));
        il.This().Call(_importer.Method(typeof(Call), nameof(Call.Rethrow)));
        if (_result is not null)
        {
            il.This().Op(OpCodes.Ldfld, _shape.Own(_result.Field));
        }
    }

    private MethodDefinition AddMethod(string name)
    {
        var types = _arguments.Select(argument => argument.Type);
        var method = Members.Method(
            name,
            MethodAttributes.Public | MethodAttributes.HideBySig,
            _result?.Type ?? _importer.Core.Void,
            [_importer.Type(typeof(IMethodAdvice)), _importer.Core.Object, .. types]
        );
        method.AggressiveInlining = true;
        _shape.Type.Methods.Add(method);
        return method;
    }
}
