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

        // The types that are left are helpers that the bodies share: anonymous types, array data, inline arrays.
        foreach (var helper in compiled.Types.Where(IsHelper))
        {
            _cloner.Declare(helper, $"<Plastic>{importer.Module.Types.Count}{helper.Name}", importer.Module.Types.Add);
        }

        _cloner.Finish();
        foreach (var (job, own) in jobs.Zip(methods))
        {
            RestoreConstraints(job);
            var instructions = own.Where(method => method.HasBody).SelectMany(method => method.Body.Instructions);
            foreach (var instruction in instructions)
            {
                Adjust(job, instruction);
            }
        }
    }

    private bool IsHelper(TypeDefinition type)
    {
        var isBookkeeping = type.Name == "<Module>" || Describer.Has(type, "EmbeddedAttribute");
        return !isBookkeeping && !_cloner.IsMapped(type);
    }

    private static IEnumerable<MethodDefinition> AllMethods(TypeDefinition type) =>
        type.Methods.Concat(type.NestedTypes.SelectMany(AllMethods));

    /// <summary>Declares the host's members in the real class, and returns the copies of all its methods.</summary>
    private List<MethodDefinition> Place(SourceJob job, MethodDefinition entry)
    {
        var host = entry.DeclaringType;
        var woven = job.Class;
        MapWithEnclosing(host, woven.Type);

        var name = BodyPass.NameOf(woven, job.Method?.Facts.Name ?? "ctor", job.Code.Source.Role, job.Code.Worker);
        var methods = new List<MethodDefinition>();
        var written = host.Methods.Where(method => !method.IsConstructor && method.Name != SourceUnit.ProceedName);
        foreach (var method in written)
        {
            var copyName =
                method == entry ? name : woven.Unique(method.Name.Replace(entry.Name, name, StringComparison.Ordinal));
            var copy = _cloner.Declare(method, copyName, woven.Type);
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

    private void MapWithEnclosing(TypeDefinition host, TypeDefinition real)
    {
        _cloner.Map(host, real);
        if (host.DeclaringType is not null)
        {
            MapWithEnclosing(host.DeclaringType, real.DeclaringType);
        }
    }

    /// <summary>An override can inherit constraints that C# cannot spell, and the source leaves those out.</summary>
    private void RestoreConstraints(SourceJob job)
    {
        if (job.Method is null || weave.Compiled[job.Code] is not { HasGenericParameters: true } entry)
        {
            return;
        }

        var declared = Members.Declare(job.Method.Facts, importer).GenericParameters;
        foreach (var (parameter, wanted) in entry.GenericParameters.Zip(declared))
        {
            parameter.Attributes = wanted.Attributes;
            parameter.Constraints.Clear();
            foreach (var constraint in wanted.Constraints)
            {
                parameter.Constraints.Add(new GenericParameterConstraint(constraint.ConstraintType));
            }
        }
    }

    /// <summary>Makes up for the differences between the reference image and the real classes.</summary>
    private void Adjust(SourceJob job, Instruction instruction)
    {
        if (instruction.Operand is FieldReference && !job.Code.Source.InterceptsFields)
        {
            weave.RawAccesses.Add(instruction);
        }

        if (MemberOfInput(instruction) is not { } member)
        {
            return;
        }

        var code = instruction.OpCode.Code;
        var writesStatic = code is Mono.Cecil.Cil.Code.Stsfld or Mono.Cecil.Cil.Code.Ldsflda;
        var callsDirectly = code is Mono.Cecil.Cil.Code.Call or Mono.Cecil.Cil.Code.Ldftn;
        if (ForbiddenAccess(member, job.Class.Type) is { } access)
        {
            job.Unit.ReportError($"The body uses {NameOf(member)}, which is {access} to another class.");
        }
        else if (writesStatic && member is FieldDefinition { IsStatic: true, IsInitOnly: true } constant)
        {
            // The JIT would otherwise keep the first value.
            constant.IsInitOnly = false;
        }
        else if (callsDirectly && member.DeclaringType == job.Class.Type)
        {
            if (member is MethodDefinition { IsVirtual: true } own)
            {
                instruction.Operand = BaseMethod(job, own, (MethodReference)instruction.Operand);
            }
        }
    }

    /// <summary>
    /// The field or method that the instruction uses, if an input declares it. Only the inputs were opened to the
    /// compiler.
    /// </summary>
    private IMemberDefinition? MemberOfInput(Instruction instruction)
    {
        if (instruction.Operand is not MemberReference reference || reference is TypeReference)
        {
            return null;
        }

        if (reference is not { DeclaringType: { IsArray: false } owner, Name: not SourceUnit.ProceedName })
        {
            return null;
        }

        var assembly = Describer.AssemblyOf(owner);
        return weave.Catalog.Files.Any(file => file.Name == assembly) ? reference.Resolve() : null;
    }

    /// <summary>"private" or "protected", if that keeps the class from using the member; otherwise null.</summary>
    private static string? ForbiddenAccess(IMemberDefinition member, TypeDefinition user)
    {
        var owner = member.DeclaringType;
        if (Encloses(owner, user) || owner.Name.StartsWith('<'))
        {
            return null;
        }

        if (member is FieldDefinition { IsPrivate: true } or MethodDefinition { IsPrivate: true })
        {
            return "private";
        }

        var isProtected = member switch
        {
            FieldDefinition field => field.IsFamily || field.IsFamilyAndAssembly,
            MethodDefinition method => method.IsFamily || method.IsFamilyAndAssembly,
            _ => false,
        };
        return isProtected && !Derives(user, owner) ? "protected" : null;
    }

    private static string NameOf(IMemberDefinition member) =>
        $"{Describer.ClrName(member.DeclaringType).Replace('+', '.')}.{member.Name}";

    private static bool Encloses(TypeDefinition outer, TypeDefinition? inner) =>
        inner is not null && (inner == outer || Encloses(outer, inner.DeclaringType));

    private static bool Derives(TypeDefinition? type, TypeDefinition ancestor) =>
        type is not null && (type.Lineage().Contains(ancestor) || Derives(type.DeclaringType, ancestor));

    /// <summary>
    /// The host derives from the real class, so a call through <c>base</c> was compiled as a call of the class's own
    /// override. This finds the method that it overrides.
    /// </summary>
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
