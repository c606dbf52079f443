using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Reading;
using Plastic.Reading.Addresses;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Fields;

/// <summary>
/// Wraps a call that is given the address of a field's copy. It is a method of its own because a try block needs an
/// empty stack, and the call may be in the middle of an expression or in a filter.
/// <code>
/// static bool $ref7(string s, out int result, Cart owner, ref int copy) {
///     copy = owner.$get__count();
///     try { return int.TryParse(s, out result); } finally { owner.$set__count(copy); }
/// }
/// </code>
/// <see cref="CopiedField"/> writes that code for one field, and <see cref="LentField"/> the code for a loan.
/// </summary>
internal sealed class WriteBackCall
{
    private readonly MovedInstruction _call;
    private readonly Emitter _il;
    private readonly int _operands;
    private readonly VariableDefinition? _result;
    private readonly List<CopiedField> _copied = [];
    private readonly List<LentField> _lent = [];

    private WriteBackCall(MethodDefinition helper, MovedInstruction call, List<FieldCopy> copies, Importer importer)
    {
        _call = call;
        _il = new Emitter(helper);
        _operands = helper.Parameters.Count - (2 * copies.Count);
        _result = helper.ReturnType.IsVoid() ? null : _il.Local(helper.ReturnType);
        foreach (var (index, copy) in copies.Index())
        {
            var arguments = new FieldArguments(_il, copy, _operands + (2 * index));
            if (copy.Use.NeedsLoan)
            {
                _lent.Add(new LentField(_il, arguments, importer));
            }
            else
            {
                _copied.Add(new CopiedField(_il, arguments, importer));
            }
        }
    }

    /// <summary>A call that only reads its copy needs no wrapper.</summary>
    public static bool IsNeededFor(FieldCopy copy) =>
        copy.Use is not { WriteBack: WriteBack.Never, MixedArgument: < 0, NeedsLoan: false };

    /// <summary>
    /// Adds the wrapper to the caller's class. It takes the call's operands, then each owner and its copy.
    /// </summary>
    public static MethodReference Create(
        MethodDefinition caller,
        MovedInstruction call,
        List<FieldCopy> copies,
        Importer importer
    )
    {
        var host = caller.DeclaringType;
        var callee = (MethodReference)call.Operand!;
        var parameters = OperandTypes(call, callee);
        foreach (var copy in copies)
        {
            parameters.Add(copy.Owner.VariableType);
            parameters.Add(new ByReferenceType(copy.Value.VariableType));
        }

        var result =
            call.Code == OpCodes.Newobj ? callee.DeclaringType : Generics.Close(callee.ReturnType, callee).Bare();
        const MethodAttributes Flags = MethodAttributes.Private | MethodAttributes.Static | MethodAttributes.HideBySig;
        var helper = Members.Method($"$ref{host.Methods.Count}", Flags, result, [.. parameters]);
        Generics.Copy(caller.GenericParameters, helper, type => type);
        host.Methods.Add(importer.Marks.Hidden(helper));
        new WriteBackCall(helper, call, copies, importer).Write();

        var self = Generics.Instantiate(host, host.GenericParameters);
        return Generics.Instantiate(Generics.On(self, helper), caller.GenericParameters);
    }

    private static List<TypeReference> OperandTypes(MovedInstruction call, MethodReference callee)
    {
        var types = callee
            .Parameters.Select(parameter => Generics.Close(parameter.ParameterType, callee).Bare())
            .ToList();
        if (callee.HasThis && call.Code != OpCodes.Newobj)
        {
            var receiver = call.Constraint ?? callee.DeclaringType;
            var isAddress = call.Constraint is not null || receiver.IsValueType;
            types.Insert(0, isAddress ? new ByReferenceType(receiver) : receiver);
        }

        return types;
    }

    private void Write()
    {
        foreach (var field in _copied)
        {
            field.Load();
        }

        if (_copied.Count == 0)
        {
            Lend(0);
        }
        else
        {
            // A caller's when filter runs before a finally, so on an exception a filter of our own writes back first.
            _il.TryFinally(() => _il.TryObserve(() => Lend(0), WriteBackCopies), WriteBackCopies);
        }

        if (_result is not null)
        {
            _il.Load(_result);
        }

        _il.Return();
    }

    /// <summary>Each loan has a try block of its own, so that it ends even if another field's conduit throws.</summary>
    private void Lend(int index)
    {
        if (index == _lent.Count)
        {
            MakeCall();
            return;
        }

        _lent[index].Begin();
        _il.TryFinally(() => Lend(index + 1), _lent[index].End);
    }

    private void MakeCall()
    {
        for (var i = 0; i < _operands; i++)
        {
            _il.Argument(i);
        }

        _call.WriteTo(_il);
        if (_result is not null)
        {
            _il.Store(_result);
        }

        foreach (var field in _lent)
        {
            field.Complete();
        }
    }

    private void WriteBackCopies()
    {
        foreach (var field in _copied)
        {
            field.WriteBack();
        }
    }
}
