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
internal sealed class FieldPass
{
    private readonly WeaveContext _weave;
    private readonly FieldUsages _usages;
    private readonly FieldProblems _problems;
    private readonly HashSet<FieldPlan> _lent = [];
    private readonly HashSet<Borrower> _borrowers = [];

    // Every edit waits until all methods have been analysed as they were written.
    private readonly Dictionary<MethodDefinition, MethodRewriter> _rewriters = [];

    private FieldPass(WeaveContext weave)
    {
        _weave = weave;
        _usages = new FieldUsages(weave.Catalog, MembersThatWorkersRunIn(weave).Contains);
        _problems = new FieldProblems(weave, _usages);
    }

    public static void Run(WeaveContext weave)
    {
        if (!weave.Plans.Any(plan => plan.Fields.Exists(IsChanged)))
        {
            return;
        }

        var pass = new FieldPass(weave);
        weave.ForEachClass(pass.Examine);
        weave.ForEachClass(pass.AddAccessors);
        foreach (var rewriter in pass._rewriters.Values)
        {
            rewriter.Apply();
        }

        weave.ForEachClass(RemoveFields);
    }

    private static bool IsChanged(FieldPlan plan) => plan.IsIntercepted || plan.RemovedBy is not null;

    private static HashSet<IMemberDefinition> MembersThatWorkersRunIn(WeaveContext weave)
    {
        var fields = weave.Classes.SelectMany(woven => woven.Fields).Where(field => CanChange(field.Key));
        var methods = weave.Classes.SelectMany(woven => woven.Methods).Where(method => method.Key.Advice.Count > 0);

        // A constructor also computes the injected values.
        var constructors = weave
            .Classes.Where(woven => woven.Plan.HasInstanceState)
            .SelectMany(woven => woven.Type.Methods)
            .Where(method => method.IsConstructor);
        return [.. fields.Select(field => field.Value), .. methods.Select(method => method.Value), .. constructors];
    }

    /// <summary>A field that is only read-only keeps its value, so a copy of it is never out of date.</summary>
    private static bool CanChange(FieldPlan plan) => plan.ReplacesReads || plan.Writer is not null;

    private static void RemoveFields(WovenClass woven)
    {
        foreach (var plan in woven.Plan.Fields.Where(plan => plan.RemovedBy is not null))
        {
            woven.Type.Fields.Remove(woven.Fields[plan]);
        }
    }

    private void AddAccessors(WovenClass woven)
    {
        foreach (var plan in woven.Plan.Fields.Where(plan => plan.IsIntercepted))
        {
            new FieldAccessors(woven, plan, _weave.Options, _lent.Contains(plan)).Add();
        }
    }

    private void Examine(WovenClass woven)
    {
        foreach (var plan in woven.Plan.Fields.Where(IsChanged))
        {
            var field = woven.Fields[plan];
            var accesses = _usages.Index.AccessesOf(field).Where(site => IsOrdinary(plan, field, site)).ToList();
            FollowAddresses(plan, field, accesses);
            foreach (var site in accesses.Where(site => site.Instruction.OpCode.Code != Code.Ldflda))
            {
                var reads = site.Instruction.OpCode.Code == Code.Ldfld;
                if (MustChange(plan, site, reads, writes: !reads))
                {
                    Rewriter(site.Method).Redirect(site.Instruction);
                }
            }
        }
    }

    /// <summary>
    /// Deals with raw accesses and with initialisers that are dropped or left alone. The rest are ordinary.
    /// </summary>
    private bool IsOrdinary(FieldPlan plan, FieldDefinition field, CodeSite site)
    {
        var code = site.Instruction.OpCode.Code;
        if (_weave.RawAccesses.Contains(site.Instruction) || code is not (Code.Ldfld or Code.Stfld or Code.Ldflda))
        {
            _problems.NeedsStorage(plan, site);
            return false;
        }

        if (code == Code.Ldfld || !Constructors.Initialises(site.Method, site.Instruction, field))
        {
            return true;
        }

        var isNeverRead = plan.Injection is not null || (plan.IsReadOnly && plan.RemovedBy is not null);
        if (isNeverRead || Constructors.StoresDefault(site.Instruction))
        {
            Rewriter(site.Method).Drop(site.Instruction);
            return false;
        }

        return !plan.IsReadOnly;
    }

    private void FollowAddresses(FieldPlan plan, FieldDefinition field, List<CodeSite> accesses)
    {
        var addresses = _usages.Follow(accesses, out var escape);
        var lending = addresses.SelectMany(address => address.Uses).Where(use => use.NeedsLoan).ToList();
        var hasBothAccessors = plan.RemovedBy is null || (plan.ReplacesReads && plan.ReplacesWrites);
        if (lending.Count > 0 && CanChange(plan) && hasBothAccessors && !plan.IsReadOnly)
        {
            _lent.Add(plan);
            _problems.CheckLoans(plan, field, addresses);
            foreach (var borrower in lending.SelectMany(Borrower.AllOf).Where(NeedsEditing))
            {
                Rewriter(borrower.Method).Borrow(borrower);
            }
        }

        foreach (var (site, uses) in addresses)
        {
            var reads = uses.Any(use => use.Loads);
            var writes = uses.Any(use => use.WriteBack != WriteBack.Never);
            if (MustChange(plan, site, reads, writes) || plan.RemovedBy is not null)
            {
                Rewriter(site.Method).Follow(site.Instruction, [.. uses.Select(use => Adapt(use, plan))]);
            }
        }

        if (escape is not null)
        {
            _problems.CannotIntercept(plan, escape);
        }
    }

    /// <summary>A method that only reads is edited only if another thread's write could matter to it.</summary>
    private bool NeedsEditing(Borrower borrower)
    {
        if (!borrower.IsEditable || !_borrowers.Add(borrower))
        {
            return false;
        }

        return borrower.Kind != RefKind.In || _usages.Hazards.Synchronises(borrower) || _usages.Hazards.Polls(borrower);
    }

    private AddressUse Adapt(AddressUse use, FieldPlan plan)
    {
        // A read-only field refuses a change, not every call that might have made one.
        var isCall = use.Consumer.Operand is MethodReference { Name: not ".ctor" };
        var isLenient = plan.IsReadOnly && isCall && use.WriteBack == WriteBack.Always;
        return use with
        {
            WriteBack = isLenient ? WriteBack.IfChanged : use.WriteBack,
            NeedsLoan = use.NeedsLoan && _lent.Contains(plan),
        };
    }

    /// <summary>Whether an access must go through the accessors. It reports one that cannot work.</summary>
    private bool MustChange(FieldPlan plan, CodeSite site, bool reads, bool writes)
    {
        if ((reads && !plan.ReplacesReads) || (writes && !plan.ReplacesWrites))
        {
            _problems.NeedsStorage(plan, site);
        }

        _problems.CheckRecursion(plan, site, reads ? plan.Reader : null, "reads");
        _problems.CheckRecursion(plan, site, writes ? plan.Writer : null, "writes");
        return (reads && plan.ReplacesReads) || (writes && plan.ReplacesWrites) || _lent.Contains(plan);
    }

    private MethodRewriter Rewriter(MethodDefinition method)
    {
        if (!_rewriters.TryGetValue(method, out var rewriter))
        {
            rewriter = new MethodRewriter(method, _weave.Modules.Find(importer => importer.Module == method.Module)!);
            _rewriters[method] = rewriter;
        }

        return rewriter;
    }
}
