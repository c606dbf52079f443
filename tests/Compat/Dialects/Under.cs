using Plastic.Abstractions;
using Plastic.Bridge;
using Plastic.LegacyApi;

namespace Plastic.Compat.Dialects;

/// <summary>Runs old workers under a dialect.</summary>
public static class Under
{
    public static TheoryData<LegacyOptions> Dialects =>
        [LegacyOptions.Tapestry50, LegacyOptions.Tapestry51, LegacyOptions.Tapestry52];

    public static TheoryData<LegacyOptions> EveryOption =>
        [LegacyOptions.None, LegacyOptions.Tapestry50, LegacyOptions.Tapestry51, LegacyOptions.Tapestry52];

    /// <summary>Adds a worker that acts on the class named Subject.</summary>
    public static PlasticManagerBuilder Worker(
        this PlasticManagerBuilder builder,
        LegacyOptions options,
        Action<IClassTransformation> transform,
        string id = "Old"
    )
    {
        void Transform(IClassTransformation transformation, IMutableComponentModel model)
        {
            if (transformation.ClassName == "Subject")
            {
                transform(transformation);
            }
        }

        return builder.AddWorker(id, new OldWorker(Transform), options);
    }

    public static dynamic Subject(LegacyOptions options, string source, Action<IClassTransformation> transform) =>
        Woven.From(source).Worker(options, transform).Verified().New("Subject");

    /// <summary>What each body returns, as text, or the name of what it throws. All are compiled together.</summary>
    public static string[] Results(LegacyOptions options, string source, params string[] bodies)
    {
        var manager = Woven
            .From(source)
            .Worker(options, old =>
            {
                foreach (var (index, body) in bodies.Index())
                {
                    old.AddMethod(Woven.Signature($"public java.lang.Object Case{index}()"), body);
                }
            })
            .Verified();
        return [.. bodies.Select((_, index) => Call((object)manager.New("Subject"), $"Case{index}"))];
    }

    public static void AssertResults(LegacyOptions options, string source, params (string Body, string Result)[] cases)
    {
        var results = Results(options, source, [.. cases.Select(each => each.Body)]);
        Assert.All(cases.Zip(results), pair => Assert.Equal(pair.First.Result, pair.Second));
    }

    public static TransformationProblem Refusal(LegacyOptions options, string source, string body) =>
        Assert.Throws<TransformationException>(() => Results(options, source, body)).Problems[0];

    private static string Call(object subject, string method)
    {
        try
        {
            return subject.GetType().GetMethod(method).CreateDelegate<Func<object>>(subject)()?.ToString() ?? "<null>";
        }
        catch (Exception e)
        {
            return e.GetType().Name;
        }
    }
}
