using System.Text.RegularExpressions;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>
/// Indexes the overloads of a base class by the parts that no type argument changes. Many subclasses may each give it
/// other type arguments, and each then fills them in for only a few overloads.
/// </summary>
internal sealed partial class GenericOverloads
{
    private readonly Dictionary<string, List<Declaration>> _byWord = [];

    public GenericOverloads(TypeEntry type, string name)
    {
        var members = type.Members.Value[name].Where(member => member.Kind != DeclarationKind.Constructor).ToList();
        var words = members.ConvertAll(member => FixedWords(member, type));
        var uses = words.SelectMany(own => own).CountBy(word => word).ToDictionary();
        foreach (var (member, own) in members.Zip(words))
        {
            var rarest = own.MinBy(word => uses[word]) ?? "";
            _byWord.TryAdd(rarest, []);
            _byWord[rarest].Add(member);
        }
    }

    /// <summary>The words under which an overload that has this signature may be filed.</summary>
    public IEnumerable<string> WordsIn(string signature) => Words(signature).Append("").Where(_byWord.ContainsKey);

    /// <summary>The overloads whose rarest word this is.</summary>
    public IEnumerable<Declaration> FiledUnder(string word) => _byWord[word];

    // The words that the member's signature has, whatever the type arguments are.
    private static List<string> FixedWords(Declaration member, TypeEntry type)
    {
        var variables = type.TypeParameters.Concat(member.TypeParameters).Select(parameter => parameter.Name);
        return [.. Words(member.Signature(one => one.Erased)).Except(variables.SelectMany(Words).Append("dynamic"))];
    }

    private static IEnumerable<string> Words(string text) =>
        Word().Matches(text).Select(match => match.Value).Distinct();

    [GeneratedRegex(@"\w+")]
    private static partial Regex Word();
}
