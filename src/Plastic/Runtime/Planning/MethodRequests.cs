using System.Reflection;
using System.Reflection.Emit;
using Plastic.Abstractions;
using Plastic.Model;
using Plastic.Plans;

namespace Plastic.Planning;

/// <summary>Answers a worker that asks for a method: with the class's own, or with a new one.</summary>
internal sealed class MethodRequests(PlasticClass owner)
{
    public PlasticMethod Introduce(MethodDescription description)
    {
        owner.BeginChange();
        var existing = owner.FindMethod(description) as PlasticMethod;
        var method = AdoptOrIntroduce(existing, () => MethodIntroduction.Introduce(owner, description));
        var described = MethodIntroduction.Throws(owner, description, method.Plan.Site);
        var added = described.Except(method.Facts.Throws).ToArray();
        if (added.Length > 0)
        {
            method.Change(method.Facts with { Throws = [.. method.Facts.Throws, .. added] });
            var detail = "throws " + TypeNameWriter.List(added);
            owner.Record(nameof(IPlasticClass.IntroduceMethod), method.Facts.ShortText, method.Plan.Key, detail);
        }

        return method;
    }

    public PlasticMethod Introduce(MethodInfo method)
    {
        ArgumentNullException.ThrowIfNull(method);
        owner.BeginChange();
        var found = owner.Finder.Method(method, owner.Plan.Site);
        var signature = found.Seen;
        var explicitImplementation = InterfaceIntroduction.FindExplicit(owner, found);
        var existing = explicitImplementation is { IsListed: true }
            ? explicitImplementation
            : owner.Declared(signature);
        var modifiers = ModifierFlags.Of(signature.Flags) & ~(Modifiers.Abstract | Modifiers.Final);
        return AdoptOrIntroduce(existing, () => MethodIntroduction.Introduce(owner, signature, modifiers));
    }

    public PlasticMethod IntroducePrivate(
        Modifiers modifiers,
        TypeName returnType,
        string suggestedName,
        params TypeName[] argumentTypes
    )
    {
        owner.BeginChange();
        var wanted = new MethodDescription(returnType, CSharpWords.ToIdentifier(suggestedName), argumentTypes);
        var signature = MethodIntroduction.Signature(owner, wanted) with { Name = owner.Names.Reserve(suggestedName) };
        var introduced = owner.Plan.Methods.Where(method => method.IsIntroduced);
        var key = MemberNames.NextKey(suggestedName, introduced.Select(method => method.Key));
        return AdoptOrIntroduce(null, () => MethodIntroduction.Introduce(owner, signature, modifiers, key));
    }

    public void AddToString(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        owner.BeginChange();
        var description = new MethodDescription("string", nameof(ToString));
        var nearest = owner.Finder.Match(owner.Finder.Methods(owner.Plan.Type.Self), description, owner.Plan.Site);
        if (nearest is not null && nearest.Owner.Is("System.Object"))
        {
            var method = MethodIntroduction.Introduce(owner, description);
            method.Plan.Body = new InstructionBody().Emit(OpCodes.Ldstr, text).Emit(OpCodes.Ret);
            owner.Record(nameof(AddToString), "ToString()", "", text);
        }
    }

    private PlasticMethod AdoptOrIntroduce(PlasticMethod? existing, Func<PlasticMethod> introduce)
    {
        if (existing is not null)
        {
            return MethodIntroduction.Adopt(owner, existing);
        }

        var method = introduce();
        owner.Record(
            nameof(IPlasticClass.IntroduceMethod),
            method.Facts.ShortText,
            method.Plan.Key,
            $"{ModifierFlags.Text(method.Description.Modifiers)}{method.Facts.ReturnType}",
            Fingerprints.Of(method.Facts)
        );
        return method;
    }
}
