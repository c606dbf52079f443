using System.Diagnostics.CodeAnalysis;
using Plastic;
using Plastic.Bridge;
using static System.Diagnostics.CodeAnalysis.DynamicallyAccessedMemberTypes;

namespace Trimmed;

public class Annotated
{
    [DynamicallyAccessedMembers(PublicProperties)]
    private Type _kept = typeof(Version);

    public Annotated([DynamicallyAccessedMembers(PublicProperties)] Type type) => _kept = type;

    [DynamicallyAccessedMembers(PublicProperties)]
    public Type Kind { get; set; } = typeof(Size);

    public int Count([DynamicallyAccessedMembers(PublicProperties)] Type type) => type.GetProperties().Length;

    public int Count<[DynamicallyAccessedMembers(PublicProperties)] T>() => typeof(T).GetProperties().Length;

    [return: DynamicallyAccessedMembers(PublicProperties)]
    public Type Kept() => _kept;

    public async Task<int> CountAsync<[DynamicallyAccessedMembers(PublicProperties)] T>(
        [DynamicallyAccessedMembers(PublicProperties)] Type type
    )
    {
        await Task.Yield();
        return typeof(T).GetProperties().Length + type.GetProperties().Length;
    }

    public IEnumerable<string> Names([DynamicallyAccessedMembers(PublicProperties)] Type type)
    {
        foreach (var property in type.GetProperties())
        {
            yield return property.Name;
        }
    }

    [RequiresUnreferencedCode("It finds a type by name.")]
    public Type? Find(string name) => Type.GetType(name);
}

[Plastic.Abstractions.NotTransformed]
public sealed class Setup : IPlasticModule
{
    public static int Calls { get; private set; }

    public void Configure(PlasticManagerBuilder builder) =>
        builder.AddNamespace("Trimmed").AddTransformer(Transform).AddWorker("Old", new OldWorker());

    private static void Transform(IPlasticClass type)
    {
        if (type.ClassName != "Trimmed.Annotated")
        {
            return;
        }

        foreach (var field in type.AllFields)
        {
            var raw = field.GetRawHandle();
            field.SetConduit((instance, _) => raw.Get(instance), (instance, _, value) => raw.Set(instance, value));
        }

        foreach (var method in type.Methods.Concat(type.Constructors))
        {
            method
                .AddObserver(call => _ => Calls += call.Method.Name.Length > 0 ? 1 : 0)
                .AddAdvice(call => call.Proceed());
        }
    }
}
