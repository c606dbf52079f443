using Mono.Cecil;
using Plastic.Model;
using Plastic.Plans;
using Plastic.Reading;
using Plastic.Reading.Addresses;

namespace Plastic.Weaving.Fields;

/// <summary>The errors and warnings about fields that show only once all the code is in place.</summary>
internal sealed class FieldProblems(WeaveContext weave, FieldUsages usages)
{
    public void CannotIntercept(FieldPlan plan, string cause)
    {
        var site = plan.Site with { Worker = plan.Worker ?? plan.RemovedBy };
        const string Remedy = "Copy the field to a local there, and assign it back.";
        weave.Problems.Add(site.Problem(Codes.CannotIntercept, cause, Remedy));
    }

    /// <summary>Reports the borrowers that cannot be edited, and for which a loan is not enough.</summary>
    public void CheckLoans(FieldPlan plan, FieldDefinition field, List<TakenAddress> addresses)
    {
        if (usages.FindHazard(field, addresses) is { } hazard)
        {
            CannotIntercept(plan, hazard);
            return;
        }

        foreach (var (call, borrower) in FieldUsages.BorrowersThatStayAsTheyAre(addresses))
        {
            if (usages.Hazards.WhyWriteIsAwaited(borrower) is { } why)
            {
                WarnOfLateWrite(plan, call, $"{borrower.Method.UserName()}, in {call}. That method {why}");
                return;
            }
        }
    }

    /// <summary>Reports an access in the very method that replaces such accesses.</summary>
    public void CheckRecursion(FieldPlan plan, CodeSite site, Replacement? replacement, string verb)
    {
        if (replacement?.Method is not { } method || !IsPartOf(site.Method, method))
        {
            return;
        }

        var cause =
            $"{site} replaces the field's {verb} and itself {verb} the field, so it would call itself for ever.";
        var place = plan.Site with { Worker = replacement.Worker };
        weave.Problems.Add(place.Problem(Codes.CannotIntercept, cause, "Use a method that sees the raw field."));
    }

    /// <summary>Reports an access to the storage of a field, if that field is removed.</summary>
    public void NeedsStorage(FieldPlan plan, CodeSite site)
    {
        if (plan.RemovedBy is null)
        {
            return;
        }

        var cause = $"The field is removed, but {site.Method.UserName()} still uses it.";
        if (weave.Problems.Exists(problem => problem.Cause == cause && problem.Member == plan.Facts.Name))
        {
            return;
        }

        var location = site.Method.LocationOf(site.Instruction) ?? plan.Site.Location;
        var place = plan.Site with { Worker = plan.RemovedBy, Location = location };
        const string Remedy = "Replace both its reads and its writes, and keep it out of code that sees raw fields.";
        weave.Problems.Add(place.Problem(Codes.LeftoverAccess, cause, Remedy));
    }

    private void WarnOfLateWrite(FieldPlan plan, CodeSite call, string borrower)
    {
        var cause =
            $"The field is passed by reference to {borrower}, and cannot be edited. The same thread sees the new "
            + "value, but another may find the old one until the call returns.";
        const string Remedy = "If other threads use the field, assign it yourself, or use a helper in this assembly.";
        var site = plan.Site with { Worker = plan.Worker, Location = call.Method.LocationOf(call.Instruction) };
        weave.Warnings.Add(site.Problem(Codes.LateWrite, cause, Remedy));
    }

    /// <summary>
    /// Whether code is a method's own, or has been moved from it to a method such as <c>Read$body</c>.
    /// </summary>
    private static bool IsPartOf(MethodDefinition code, MethodRef method) =>
        (code.Name + "$").StartsWith(method.Method.Name + "$", StringComparison.Ordinal)
        && code.Parameters.Count == method.Method.Parameters.Length
        && Describer.ClrName(code.DeclaringType) == method.Owner.Name;
}
