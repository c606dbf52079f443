using System.Globalization;
using System.IO.Enumeration;
using System.Reflection;
using System.Text.Json.Nodes;
using Plastic.Abstractions;
using Plastic.LegacyApi;

namespace Plastic.Compat.BodyCases;

public class BodyCaseTests
{
    private static readonly string Folder = Path.Combine(Repository.Root, "tests", "Compat", "BodyCases");
    private static readonly Dictionary<string, JsonNode> Cases = JsonNode
        .Parse(File.ReadAllText(Path.Combine(Folder, "cases.json")))
        .AsArray()
        .ToDictionary(node => (string)node["name"]);

    public static TheoryData<string> Names => [.. Cases.Keys];

    internal static string Source { get; } = File.ReadAllText(Path.Combine(Folder, "Subject.cs.txt"));

    [Theory]
    [MemberData(nameof(Names))]
    public void A_body_does_what_it_did_in_Tapestry(string name)
    {
        var expected = Cases[name]["expect"].AsArray().Select(line => (string)line).ToList();

        var log = Run(Cases[name]);

        Assert.Equal(
            expected,
            log.Select(
                (line, i) =>
                    i < expected.Count && FileSystemName.MatchesSimpleExpression(expected[i], line, ignoreCase: false)
                        ? expected[i]
                        : line
            )
        );
    }

    private static List<string> Run(JsonNode test)
    {
        List<string> log = null;
        PlasticManager manager;
        try
        {
            manager = Woven
                .From(Source)
                .Old("Case", "Cases.Subject", transformation =>
                    Apply(transformation, test["steps"].AsArray(), line => log.Add(line))
                )
                .Verified();
        }
        catch (TransformationException) when ((string)test["expect"][0] == "refused")
        {
            return ["refused"];
        }

        log = (List<string>)manager.Assemblies[0].GetType("Cases.Parent").GetProperty("Log").GetValue(null);
        object subject = manager.New("Cases.Subject");
        foreach (var call in test["calls"].AsArray().Select(node => node.AsArray()))
        {
            var method = subject.GetType().GetMethod((string)call[0]);
            var arguments = method
                .GetParameters()
                .Select(
                    (parameter, i) =>
                        Convert.ChangeType(Value(call[i + 1]), parameter.ParameterType, CultureInfo.InvariantCulture)
                );
            try
            {
                var result = method.Invoke(subject, BindingFlags.DoNotWrapExceptions, null, [.. arguments], null);
                log.Add(
                    "=> "
                        + (
                            method.ReturnType == typeof(void) ? "void"
                            : result is bool flag ? (flag ? "true" : "false")
                            : result ?? "null"
                        )
                );
            }
            catch (Exception e)
            {
                log.Add("threw " + e.Message);
            }
        }

        return log;
    }

    private static object Value(JsonNode node) =>
        node.AsValue().TryGetValue<int>(out var whole) ? whole
        : node.AsValue().TryGetValue<double>(out var number) ? number
        : (string)node;

    private static void Apply(IClassTransformation transformation, JsonArray steps, Action<string> log)
    {
        var names = new Dictionary<string, string>();
        foreach (var step in steps)
        {
            var (field, type, method) = ((string)step["field"], (string)step["type"], (string)step["method"]);
            var signature = method?.Contains('(') == true ? Woven.Signature(method) : null;
            var body = names.Aggregate((string)step["body"], (text, name) =>
                text?.Replace($"%{name.Key}%", name.Value)
            );
            Action apply = (string)step["op"] switch
            {
                "ExtendMethod" => () => transformation.ExtendMethod(signature, body),
                "ExtendExistingMethod" => () => transformation.ExtendExistingMethod(signature, body),
                "PrefixMethod" => () => transformation.PrefixMethod(signature, body),
                "AddCatch" => () => transformation.AddCatch(signature, type, body),
                "AddMethod" => () => transformation.AddMethod(signature, body),
                "AddTransformedMethod" => () => transformation.AddTransformedMethod(signature, body),
                "ExtendConstructor" => () => transformation.ExtendConstructor(body),
                "AddField" => () => names[field] = transformation.AddField(Modifiers.Private, type, field),
                "AddInjectedField" => () =>
                    names[field] = transformation.AddInjectedField(typeof(string), field, Value(step["value"])),
                "InjectField" => () => transformation.InjectField(field, Value(step["value"])),
                "MakeReadOnly" => () => transformation.MakeReadOnly(field),
                "RemoveField" => () => transformation.RemoveField(field),
                "ReplaceReadAccess" => () => transformation.ReplaceReadAccess(field, method),
                "ReplaceWriteAccess" => () => transformation.ReplaceWriteAccess(field, method),
                "Advise" => () => transformation.Advise(signature, Logging((string)step["tag"], log)),
                var other => throw new InvalidOperationException(other),
            };
            apply();
        }
    }

    private static OldAdvice Logging(string tag, Action<string> log) =>
        new(invocation =>
        {
            log($"{tag} in");
            invocation.Proceed();
            log($"{tag} out");
        });
}
