using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Runtime;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Advice;

/// <summary>
/// Writes the methods with which a shape runs plain advice, so that each advised method needs only one call.
/// <code>
/// T0 Enter(IMethodAdvice advice, bool isReused, object target, T1 p0) {
///     Target = target;
///     this.p0 = p0;
///     if (isReused) return AdviseAndRelease(advice);
///     advice.Advise(this);
///     Rethrow();
///     return result;
/// }
/// T0 AdviseAndRelease(IMethodAdvice advice) {
///     try { advice.Advise(this); Rethrow(); return result; } finally { Release(); }
/// }
/// </code>
/// </summary>
internal sealed class SharedEntry
{
    /// <summary>How many parameters of the entry come before the advised method's own.</summary>
    private const int Leading = 3;

    private readonly FrameShape _shape;
    private readonly Importer _importer;
    private readonly FrameFields? _result;

    private SharedEntry(FrameShape shape, Importer importer)
    {
        _shape = shape;
        _importer = importer;
        _result = shape.Values.Find(value => value.Index == Call.Result) is { } result ? shape.FieldsOf(result) : null;
    }

    public static MethodDefinition AddTo(FrameShape shape, Importer importer) =>
        new SharedEntry(shape, importer).AddEntry();

    private MethodDefinition AddEntry()
    {
        var arguments = _shape.Values.Where(value => value.Index != Call.Result).Select(_shape.FieldsOf).ToList();
        var types = arguments.Select(argument => argument.Type);
        var entry = AddMethod("Enter", [_importer.Core.Boolean, _importer.Core.Object, .. types]);

        var il = new Emitter(entry);
        il.This().Argument(2).Op(OpCodes.Stfld, _importer.Target);
        for (var i = 0; i < arguments.Count; i++)
        {
            il.This().Argument(Leading + i).Op(OpCodes.Stfld, _shape.Own(arguments[i].Field));
        }

        var fresh = Emitter.Label();
        il.Argument(1).Op(OpCodes.Brfalse, fresh);
        il.This().Argument(0).Call(Generics.On(_shape.Self, AddReusing())).Return();
        il.Mark(fresh);
        Advise(il);
        il.Return();
        return entry;
    }

    private MethodDefinition AddReusing()
    {
        var method = AddMethod("AdviseAndRelease", []);
        var il = new Emitter(method);
        var result = _result is null ? null : il.Local(_result.Type);
        il.TryFinally(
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

    /// <summary>Runs the advice, and pushes the result if there is one.</summary>
    private void Advise(Emitter il)
    {
        il.Argument(0).This().CallVirtual(_importer.Method(typeof(IMethodAdvice), nameof(IMethodAdvice.Advise)));
        il.This().Call(_importer.Method(typeof(Call), nameof(Call.Rethrow)));
        if (_result is not null)
        {
            il.This().Op(OpCodes.Ldfld, _shape.Own(_result.Field));
        }
    }

    private MethodDefinition AddMethod(string name, TypeReference[] afterAdvice)
    {
        var method = Members.Method(
            name,
            MethodAttributes.Public | MethodAttributes.HideBySig,
            _result?.Type ?? _importer.Core.Void,
            [_importer.Type(typeof(IMethodAdvice)), .. afterAdvice]
        );
        method.AggressiveInlining = true;
        _shape.Type.Methods.Add(method);
        return method;
    }
}
