namespace Plastic.Model;

/// <summary>
/// The three questions that planning asks. The weaver answers them from files. Start-up answers them from the build's
/// record and from the running program.
/// </summary>
internal interface ITypeSource
{
    /// <summary>
    /// The type of that CLR name, looked for in <paramref name="assembly"/> first; null if there is none.
    /// </summary>
    TypeFacts? Find(string name, string? assembly);

    MemberFacts MembersOf(TypeFacts type);

    FieldUsage UsageOf(TypeFacts type, FieldFacts field);
}
