using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Reading;
using Plastic.Reading.Addresses;
using Plastic.Runtime;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Fields;

/// <summary>
/// Wraps a call that may change a field through its address. It is a method of its own because a try block needs an
/// empty stack, and the call may be in the middle of an expression or in a filter.
/// <code>
/// static bool TryParse$ref(string s, out int result, Cart owner, ref int copy) {
///     copy = owner.$get__count();
///     try { return int.TryParse(s, out result); } finally { owner.$set__count(copy); }
/// }
/// </code>
/// A caller's <c>when</c> filter runs before a finally, so on an exception a filter of our own writes back first. The
/// finally then writes only if the copy has changed again.
/// </summary>
internal static class WriteBackCall
{
    public static MethodReference Create(
        MethodDefinition caller,
        OpCode code,
        MethodReference callee,
        TypeReference? constrained,
        List<FieldCopy> copies,
        Importer importer
    )
    {
        var host = caller.DeclaringType;
        List<TypeReference> parameters =
        [
            .. callee.Parameters.Select(parameter => Generics.Close(parameter.ParameterType, callee).Bare()),
        ];
        if (callee.HasThis && code.Code != Code.Newobj)
        {
            parameters.Insert(
                0,
                constrained is not null || callee.DeclaringType.IsValueType
                    ? new ByReferenceType(constrained ?? callee.DeclaringType)
                    : callee.DeclaringType
            );
        }

        var passed = parameters.Count;
        copies.ForEach(copy =>
            parameters.AddRange([copy.Owner.VariableType, new ByReferenceType(copy.Value.VariableType)])
        );
        var result = code.Code == Code.Newobj ? callee.DeclaringType : Generics.Close(callee.ReturnType, callee).Bare();
        var helper = Members.Method(
            $"$ref{host.Methods.Count}",
            MethodAttributes.Private | MethodAttributes.Static | MethodAttributes.HideBySig,
            result,
            [.. parameters]
        );
        Generics.Copy(caller.GenericParameters, helper, type => type);
        host.Methods.Add(importer.Marks.Hidden(helper));

        var il = new Emitter(helper);
        var returned = result.IsVoid() ? null : il.Local(result);
        var steps = copies.Select((copy, i) => new Step(il, copy, passed + (2 * i), importer)).ToList();
        steps.ForEach(step => step.Load());
        il.TryFinally(
            () =>
                il.TryObserve(
                    () =>
                    {
                        Enumerable.Range(0, passed).ToList().ForEach(i => il.Argument(i));
                        (constrained is null ? il : il.Op(OpCodes.Constrained, constrained)).Op(code, callee);
                        _ = returned is null ? il : il.Store(returned);
                    },
                    () => steps.ForEach(step => step.WriteBack())
                ),
            () => steps.ForEach(step => step.WriteBack())
        );
        (returned is null ? il : il.Load(returned)).Return();
        return Generics.Instantiate(
            Generics.On(Generics.Instantiate(host, host.GenericParameters), helper),
            caller.GenericParameters
        );
    }

    /// <summary>One field's part in the helper, whose arguments <c>owner</c> and the next are its instance and its copy.</summary>
    private sealed class Step(Emitter il, FieldCopy copy, int owner, Importer importer)
    {
        // The value that the field is known to have, once there is one that needs no writing.
        private readonly VariableDefinition _known = il.Local(copy.Value.VariableType);
        private readonly VariableDefinition _isKnown = il.Local(importer.Core.Boolean);

        private TypeReference Type => copy.Value.VariableType;

        public void Load() =>
            IfOurs(_ =>
            {
                if (copy.Use.Loads)
                {
                    il.Argument(owner + 1)
                        .Argument(owner)
                        .CallVirtual(FieldAccessors.Reader(copy.Field))
                        .Op(OpCodes.Stobj, Type);
                }

                if (copy.Use.WriteBack == Reading.Addresses.WriteBack.IfChanged)
                {
                    Remember();
                }
            });

        public void WriteBack() =>
            IfOurs(skip =>
            {
                if (copy.Use.WriteBack != Reading.Addresses.WriteBack.Never)
                {
                    var write = Emitter.Label();
                    il.Load(_isKnown)
                        .Op(OpCodes.Brfalse, write)
                        .Op(OpCodes.Ldloca, _known)
                        .Argument(owner + 1)
                        .Call(importer.Method(typeof(Values), nameof(Values.Differs), Type))
                        .Op(OpCodes.Brfalse, skip)
                        .Mark(write)
                        .Argument(owner)
                        .Argument(owner + 1)
                        .Op(OpCodes.Ldobj, Type)
                        .CallVirtual(FieldAccessors.Writer(copy.Field));
                    Remember();
                }
            });

        private void Remember() => il.Argument(owner + 1).Op(OpCodes.Ldobj, Type).Store(_known).Int(1).Store(_isKnown);

        private void IfOurs(Action<Instruction> emit)
        {
            var skip = Emitter.Label();
            if (copy.Use is AddressUse { MixedArgument: >= 0 } use)
            {
                il.Argument(use.MixedArgument).Argument(owner + 1).Op(OpCodes.Bne_Un, skip);
            }

            emit(skip);
            il.Mark(skip);
        }
    }
}
