using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Extensibility;
using Plastic.Model;
using Plastic.Reading;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Sources;

/// <summary>Decides where each part of a compiled batch goes, and reads each host as its real class.</summary>
internal sealed class CompiledBodies(WeaveContext weave, Importer importer, ModuleDefinition compiled)
{
    private readonly Cloner _cloner = new(importer, compiled);
    private readonly Describer _describer = new();

    public void Import(List<SourceJob> jobs)
    {
        var entries = compiled
            .GetTypes()
            .SelectMany(type => type.Methods)
            .Where(method => method.Name.StartsWith("__Body", StringComparison.Ordinal))
            .ToDictionary(method => method.Name);
        var methods = jobs.ConvertAll(job => Place(job, entries[job.Unit.Name]));

        // What is left are the compiler's own helpers: anonymous types, array data, inline arrays.
        foreach (
            var helper in compiled.Types.Where(type =>
                type.Name != "<Module>" && !_cloner.IsMapped(type) && !Describer.Has(type, "EmbeddedAttribute")
            )
        )
        {
            _cloner.Declare(helper, $"<Plastic>{importer.Module.Types.Count}{helper.Name}", importer.Module.Types.Add);
        }

        _cloner.Finish();
        foreach (var (job, own) in jobs.Zip(methods))
        {
            RestoreConstraints(job);
            foreach (
                var instruction in own.Where(method => method.HasBody).SelectMany(method => method.Body.Instructions)
            )
            {
                Adjust(job, instruction);
            }
        }
    }

    private static IEnumerable<MethodDefinition> AllMethods(TypeDefinition type) =>
        type.Methods.Concat(type.NestedTypes.SelectMany(AllMethods));

    /// <summary>Declares the host's members in the real class, and returns the copies of all its methods.</summary>
    private List<MethodDefinition> Place(SourceJob job, MethodDefinition entry)
    {
        var (host, woven) = (entry.DeclaringType, job.Class);
        for (var (from, to) = (host, woven.Type); from is not null; (from, to) = (from.DeclaringType, to.DeclaringType))
        {
            _cloner.Map(from, to);
        }

        var name = BodyPass.NameOf(woven, job.Method?.Facts.Name ?? "ctor", job.Code.Source.Role, job.Code.Worker);
        var methods = new List<MethodDefinition>();
        foreach (
            var method in host.Methods.Where(method => !method.IsConstructor && method.Name != SourceUnit.ProceedName)
        )
        {
            var copy = _cloner.Declare(
                method,
                method == entry ? name : woven.Unique(method.Name.Replace(entry.Name, name, StringComparison.Ordinal)),
                woven.Type
            );
            copy.IsPrivate = true;
            methods.Add(Describer.Has(method, "CompilerGeneratedAttribute") ? copy : importer.Marks.Generated(copy));
        }

        weave.Compiled[job.Code] = methods.Find(method => method.Name == name)!;
        foreach (var nested in host.NestedTypes)
        {
            // The arity stays at the end of the name.
            var parts = nested.Name.Replace(entry.Name, name.Replace('.', '-'), StringComparison.Ordinal).Split('`');
            parts[0] += $"${woven.Type.NestedTypes.Count}";
            methods.AddRange(AllMethods(_cloner.Declare(nested, string.Join('`', parts), woven.Type.NestedTypes.Add)));
        }

        foreach (var alias in host.Fields)
        {
            _cloner.Rename(alias, job.Unit.FieldAliases[alias.Name]);
        }

        return methods;
    }

    /// <summary>An override can inherit constraints that C# cannot spell, and the source leaves those out.</summary>
    private void RestoreConstraints(SourceJob job)
    {
        if (job.Method is null || weave.Compiled[job.Code] is not { HasGenericParameters: true } entry)
        {
            return;
        }

        foreach (
            var (parameter, wanted) in entry.GenericParameters.Zip(
                Members.Declare(job.Method.Facts, importer).GenericParameters
            )
        )
        {
            parameter.Attributes = wanted.Attributes;
            parameter.Constraints.Clear();
            wanted
                .Constraints.ToList()
                .ForEach(constraint =>
                    parameter.Constraints.Add(new GenericParameterConstraint(constraint.ConstraintType))
                );
        }
    }

    private void Adjust(SourceJob job, Instruction instruction)
    {
        if (instruction.Operand is FieldReference && !job.Code.Source.InterceptsFields)
        {
            weave.RawAccesses.Add(instruction);
        }

        // Only the inputs were opened to the compiler, so only their members need a second look.
        if (
            instruction.Operand
                is not MemberReference
                {
                    DeclaringType: { IsArray: false } owner,
                    Name: not SourceUnit.ProceedName
                } reference
            || reference is TypeReference
            || !weave.Catalog.Files.Any(file => file.Name == Describer.AssemblyOf(owner))
        )
        {
            return;
        }

        var target = job.Class.Type;
        var member = reference.Resolve();
        var (isPrivate, isProtected) = member switch
        {
            FieldDefinition field => (field.IsPrivate, field.IsFamily || field.IsFamilyAndAssembly),
            MethodDefinition method => (method.IsPrivate, method.IsFamily || method.IsFamilyAndAssembly),
            _ => (false, false),
        };
        var isInside =
            (isPrivate || isProtected)
            && (SourcePass.Encloses(member!.DeclaringType, target) || member.DeclaringType.Name.StartsWith('<'));
        if (!isInside && (isPrivate || (isProtected && !Derives(target, member!.DeclaringType))))
        {
            job.Unit.ReportError(
                $"The body uses {SourcePass.NameOf(member!)}, which is {(isPrivate ? "private" : "protected")} to another class."
            );
        }
        else if (
            member is FieldDefinition { IsStatic: true, IsInitOnly: true } constant
            && instruction.OpCode.Code is Mono.Cecil.Cil.Code.Stsfld or Mono.Cecil.Cil.Code.Ldsflda
        )
        {
            // The JIT would otherwise keep the first value.
            constant.IsInitOnly = false;
        }
        else if (
            member is MethodDefinition { IsVirtual: true } own
            && own.DeclaringType == target
            && instruction.OpCode.Code is Mono.Cecil.Cil.Code.Call or Mono.Cecil.Cil.Code.Ldftn
        )
        {
            instruction.Operand = BaseMethod(job, own, (MethodReference)reference);
        }
    }

    private static bool Derives(TypeDefinition? type, TypeDefinition ancestor) =>
        type is not null && (type.Lineage().Contains(ancestor) || Derives(type.DeclaringType, ancestor));

    /// <summary>The host derives from the real class, so its <c>base</c> stops one class short.</summary>
    private MethodReference BaseMethod(SourceJob job, MethodDefinition own, MethodReference called)
    {
        var signature = _describer.Signature(own);
        var inherited = weave
            .Resolver.Lineage(job.Class.Plan.Type.Self)
            .Zip(job.Class.Type.Lineage())
            .Skip(1)
            .SelectMany(pair =>
                pair.Second.Methods.Where(method => method.Name == own.Name && !method.IsPrivate)
                    .Select(method => new MethodRef(pair.First, _describer.Signature(method), []))
            )
            .FirstOrDefault(found => found.Seen.HasSignatureOf(signature));
        if (inherited is null || inherited.Method.IsAbstract)
        {
            job.Unit.ReportError($"The body calls base.{own.Name}, and the base class has no such method with a body.");
            return called;
        }

        return Generics.Instantiate(
            importer.Method(inherited),
            (called as GenericInstanceMethod)?.GenericArguments ?? []
        );
    }
}
