using Plastic.Model;

namespace Plastic.Embedding;

/// <summary>Answers planning's questions at start-up as the build did. A question that the build was never asked is an error.</summary>
internal sealed record RecordedTypes(
    Dictionary<string, TypeFacts?> Types,
    Dictionary<TypeFacts, MemberFacts> Members,
    Dictionary<string, FieldUsage> Usages
) : ITypeSource
{
    // A published program may know a framework type by another assembly than the build did.
    public TypeFacts? Find(string name, string? assembly) =>
        Types.TryGetValue(TypeResolver.KeyOf(name, assembly), out var found)
            ? found
            : Types.Values.FirstOrDefault(type => type?.Name == name) ?? throw Unasked($"the type {name}");

    public MemberFacts MembersOf(TypeFacts type) =>
        Members.GetValueOrDefault(type) ?? throw Unasked($"the members of {type.Self}");

    public FieldUsage UsageOf(TypeFacts type, FieldFacts field) =>
        Usages.GetValueOrDefault(TypeResolver.KeyOf(type, field)) ?? throw Unasked($"the field {field.Name}");

    private static InvalidOperationException Unasked(string what) =>
        new ProblemSite().Invalid(
            Codes.StartUpDiffers,
            $"At start-up the worker asks about {what}, which it did not at build time.",
            "Build the assembly again, and keep what workers ask for the same in every run."
        );
}
