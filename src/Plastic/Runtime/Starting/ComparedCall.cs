using System.Text;
using Plastic.Plans;

namespace Plastic.Starting;

/// <summary>A worker's call, worded so that it equals the same call in another run of the workers.</summary>
/// <param name="Worker">Who made it.</param>
/// <param name="Member">The field or method that it changed; empty for the class itself.</param>
/// <param name="Text">Its fingerprint, in which each introduced member appears under its name.</param>
/// <param name="Source">The call as it was made.</param>
internal sealed record ComparedCall(string Worker, string Member, string Text, WorkerCall Source)
{
    public (string Worker, string Member, string Text) Key => (Worker, Member, Text);

    /// <summary>The calls on one class.</summary>
    public static List<ComparedCall> From(List<WorkerCall> calls)
    {
        // The longest key comes first, since +value#1 is the start of +value#10.
        var keyed = calls
            .Select(call => (Key: KeyOfIntroduced(call), Name: NameOfIntroduced(call)))
            .Where(member => member.Key is not null)
            .OrderByDescending(member => member.Key!.Length)
            .ToList();

        // One advice serves the event handlers of all workers. Whoever adds the first handler adds it too.
        var dispatcher = calls.FindIndex(call => call.Verb == nameof(ITransformationSupport.AddEventHandler)) - 1;

        var compared = new List<ComparedCall>();
        foreach (var call in calls)
        {
            var text = call.Fingerprint;
            foreach (var (key, name) in keyed)
            {
                text = text.Replace(key!, name, StringComparison.Ordinal);
            }

            var worker = compared.Count == dispatcher ? "" : WorkerOf(call);
            compared.Add(new ComparedCall(worker, call.Member, text, call));
        }

        return compared;
    }

    /// <summary>
    /// Transformers without an id count as one worker, since their numbers change when another is added.
    /// </summary>
    public static string WorkerOf(WorkerCall call)
    {
        const string Unnamed = PlasticManagerBuilder.TransformerPrefix;
        var isNumbered =
            call.Worker.StartsWith(Unnamed, StringComparison.Ordinal)
            && !call.Worker.AsSpan(Unnamed.Length).ContainsAnyExceptInRange('0', '9');
        return isNumbered ? Unnamed : call.Worker;
    }

    /// <summary>The name of the member that a call introduces, if Plastic may have numbered that name.</summary>
    public static string? NameOfIntroduced(WorkerCall call)
    {
        var isPrivate = call.Detail.StartsWith("private ", StringComparison.Ordinal);
        return call.Verb switch
        {
            nameof(IPlasticClass.IntroduceField) => call.Member,
            nameof(IPlasticMethod.MoveImplementation) => call.Detail,
            nameof(IPlasticClass.IntroduceMethod) when isPrivate || KeyOfIntroduced(call) is not null =>
                call.Member.Split('(', '<')[0],
            _ => null,
        };
    }

    /// <summary>The identifiers in the call.</summary>
    public IEnumerable<string> Words() => Pieces($"{Member} {Text}");

    /// <summary>The call with each identifier replaced.</summary>
    public ComparedCall Rename(Func<string, string> rename) =>
        this with
        {
            Member = string.Concat(Pieces(Member).Select(rename)),
            Text = string.Concat(Pieces(Text).Select(rename)),
        };

    /// <summary>A fingerprint names an introduced member by a key such as <c>+value#0</c>, after the verb.</summary>
    private static string? KeyOfIntroduced(WorkerCall call)
    {
        var introduces = call.Verb is nameof(IPlasticClass.IntroduceField) or nameof(IPlasticClass.IntroduceMethod);
        var rest = call.Fingerprint[call.Verb.Length..].TrimStart();
        if (!introduces || !rest.StartsWith('+'))
        {
            return null;
        }

        // No type's name has this sign, so the last one belongs to the key.
        var end = rest.IndexOf(' ', rest.LastIndexOf('#'));
        return end < 0 ? rest : rest[..end];
    }

    /// <summary>Cuts text into identifiers, and single characters between them.</summary>
    private static IEnumerable<string> Pieces(string text)
    {
        var word = new StringBuilder();
        foreach (var character in text)
        {
            if (char.IsLetterOrDigit(character) || character is '_' or '$')
            {
                word.Append(character);
                continue;
            }

            yield return word.ToString();
            yield return character.ToString();
            word.Clear();
        }

        yield return word.ToString();
    }
}
