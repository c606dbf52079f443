namespace Plastic.Model;

/// <summary>The three questions that planning asks. Assemblies answer them, or at start-up the answers that the build recorded.</summary>
internal interface ITypeSource
{
    /// <summary>The type of that CLR name, looked for in <paramref name="assembly"/> first; null if there is none.</summary>
    TypeFacts? Find(string name, string? assembly);

    MemberFacts MembersOf(TypeFacts type);

    FieldUsage UsageOf(TypeFacts type, FieldFacts field);
}
