using System.Collections;
using Plastic.LegacyApi;

namespace Plastic.Compat.Migration;

/// <summary>Runs one side of an example, and gives its outcome as text that is the same for both generations.</summary>
internal static class Outcome
{
    public static string Of(string oldText, bool old)
    {
        var examples = new Examples();
        var example = examples.Tables.SelectMany(table => table.Rows).Single(row => row.OldText == oldText);
        object returned = null;
        void Run() => returned = (old ? example.Old : example.New)();
        void Work(Action<Action> advise) => (example.RunsInAdvice ? () => advise(Run) : (Action)Run)();

        var builder = Woven.From(ICart.Source);
        if (old)
        {
            builder.Old("Example", "Guide.Cart", transformation =>
            {
                examples.Begin(transformation);
                Work(examples.AdviseOld);
            });
        }
        else
        {
            builder.AddWorker("Example", (plasticClass, support, model) =>
            {
                examples.Begin(plasticClass, support, model);
                Work(examples.AdviseNew);
            });
        }

        using var manager = builder.Verified();
        var cart = manager.GetClassInstantiator<ICart>("Guide.Cart").NewInstance();
        if (!example.RunsInAdvice)
        {
            return Show(example.Probe(cart, returned));
        }

        var result = 0;
        var failure = Record.Exception(() => result = cart.Share(4));
        return Show(new[] { returned, failure ?? (object)result });
    }

    public static string Show(object value) =>
        value switch
        {
            null => "null",
            string text => text,
            IEnumerable items => string.Join(", ", items.Cast<object>().Select(Show)),
            ITransformField field => field.Name,
            IPlasticField field => field.Name,
            ITransformMethod method => method.Name,
            TransformMethodSignature signature => signature.MethodName,
            IPlasticMethod method => method.Description.MethodName,
            MethodDescription description => description.MethodName,
            Attribute or Exception => value.GetType().Name,
            _ => value.ToString(),
        };
}
