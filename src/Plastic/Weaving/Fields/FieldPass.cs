using Mono.Cecil;
using Plastic.Model;
using Plastic.Plans;
using Plastic.Reading;
using Plastic.Reading.Addresses;
using Code = Mono.Cecil.Cil.Code;

namespace Plastic.Weaving.Fields;

/// <summary>
/// Sends each access to an intercepted field through its accessors, in every method of every input, and takes
/// removed fields out.
/// <code>
/// _count = _count + 1;   becomes   $set__count($get__count() + 1);
/// </code>
/// </summary>
internal sealed class FieldPass(WeaveContext weave)
{
    private readonly FieldUsages _usages = new(weave.Catalog);

    // Every edit waits until all methods have been analysed as they were written.
    private readonly Dictionary<MethodDefinition, MethodRewriter> _rewriters = [];

    public static void Run(WeaveContext weave)
    {
        if (!weave.Plans.Any(plan => plan.Fields.Exists(IsChanged)))
        {
            return;
        }

        var pass = new FieldPass(weave);
        weave.ForEachClass(woven => woven.Plan.Fields.FindAll(IsChanged).ForEach(plan => pass.Examine(woven, plan)));
        weave.ForEachClass(woven =>
            woven
                .Plan.Fields.FindAll(plan => plan.IsIntercepted)
                .ForEach(plan => new FieldAccessors(woven, plan, weave.Options).Add())
        );
        foreach (var rewriter in pass._rewriters.Values)
        {
            rewriter.Apply();
        }

        weave.ForEachClass(woven =>
            woven
                .Plan.Fields.FindAll(plan => plan.RemovedBy is not null)
                .ForEach(plan => woven.Type.Fields.Remove(woven.Fields[plan]))
        );
    }

    private static bool IsChanged(FieldPlan plan) => plan.IsIntercepted || plan.RemovedBy is not null;

    private void Examine(WovenClass woven, FieldPlan plan)
    {
        var field = woven.Fields[plan];
        var addresses = new List<CodeSite>();
        foreach (var site in _usages.Index.AccessesOf(field))
        {
            var code = site.Instruction.OpCode.Code;
            if (weave.RawAccesses.Contains(site.Instruction) || code is not (Code.Ldfld or Code.Stfld or Code.Ldflda))
            {
                NeedsStorage(plan, site);
            }
            else if (
                code != Code.Ldfld
                && Constructors.Initialises(site.Method, site.Instruction, field)
                && Initialiser(plan, site)
            )
            {
                continue;
            }
            else if (code == Code.Ldflda)
            {
                addresses.Add(site);
            }
            else if (Replaced(plan, site, reads: code == Code.Ldfld, writes: code == Code.Stfld))
            {
                Rewriter(site).Redirect(site.Instruction);
            }
        }

        var followed = _usages.Follow(field, addresses, out var escape);
        foreach (var (site, uses) in escape is null ? followed : [])
        {
            if (
                Replaced(plan, site, uses.Any(use => use.Loads), uses.Any(use => use.WriteBack != WriteBack.Never))
                || plan.RemovedBy is not null
            )
            {
                Rewriter(site).Follow(site.Instruction, uses, onlyIfChanged: plan.IsReadOnly);
            }
        }

        if (escape is not null)
        {
            weave.Problems.Add(
                (plan.Site with { Worker = plan.Worker ?? plan.RemovedBy }).Problem(
                    Codes.CannotIntercept,
                    escape,
                    "Copy the field to a local there, and assign it back."
                )
            );
        }
    }

    /// <summary>Deals with an initialiser that is dropped or left alone. Any other is a write like the rest.</summary>
    private bool Initialiser(FieldPlan plan, CodeSite site)
    {
        if (
            plan.Injection is not null
            || Constructors.StoresDefault(site.Instruction)
            || (plan.IsReadOnly && plan.RemovedBy is not null)
        )
        {
            Rewriter(site).Drop(site.Instruction);
            return true;
        }

        return plan.IsReadOnly;
    }

    /// <summary>Whether an access must change. It reports one that cannot work.</summary>
    private bool Replaced(FieldPlan plan, CodeSite site, bool reads, bool writes)
    {
        if ((reads && !plan.ReplacesReads) || (writes && !plan.ReplacesWrites))
        {
            NeedsStorage(plan, site);
        }

        foreach (
            var (replacement, verb) in new[]
            {
                (reads ? plan.Reader : null, "reads"),
                (writes ? plan.Writer : null, "writes"),
            }
        )
        {
            if (
                replacement?.Method is { } method
                && (site.Method.Name + "$").StartsWith(method.Method.Name + "$", StringComparison.Ordinal)
                && site.Method.Parameters.Count == method.Method.Parameters.Length
                && Describer.ClrName(site.Method.DeclaringType) == method.Owner.Name
            )
            {
                weave.Problems.Add(
                    (plan.Site with { Worker = replacement.Worker }).Problem(
                        Codes.CannotIntercept,
                        $"{site.Method.Where(site.Instruction)} replaces the field's {verb} and itself {verb} the field, so it would call itself for ever.",
                        "Use a method that sees the raw field."
                    )
                );
            }
        }

        return (reads && plan.ReplacesReads) || (writes && plan.ReplacesWrites);
    }

    private void NeedsStorage(FieldPlan plan, CodeSite site)
    {
        var cause = $"The field is removed, but {site.Method.UserName()} still uses it.";
        if (
            plan.RemovedBy is not null
            && !weave.Problems.Exists(problem => problem.Cause == cause && problem.Member == plan.Facts.Name)
        )
        {
            weave.Problems.Add(
                (
                    plan.Site with
                    {
                        Worker = plan.RemovedBy,
                        Location = site.Method.LocationOf(site.Instruction) ?? plan.Site.Location,
                    }
                ).Problem(
                    Codes.LeftoverAccess,
                    cause,
                    "Replace both its reads and its writes, and keep it out of code that sees raw fields."
                )
            );
        }
    }

    private MethodRewriter Rewriter(CodeSite site) =>
        _rewriters.TryGetValue(site.Method, out var rewriter)
            ? rewriter
            : _rewriters[site.Method] = new MethodRewriter(
                site.Method,
                weave.Modules.Find(importer => importer.Module == site.Method.Module)!
            );
}
