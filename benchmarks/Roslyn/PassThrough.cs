using Plastic;
using Plastic.Abstractions;

namespace WovenRoslyn;

/// <summary>Gives every method advice that only proceeds, and perhaps every field a conduit that only passes values on.</summary>
internal sealed class PassThrough(bool withConduits) : IPlasticClassTransformer, IMethodAdvice
{
    public int Methods { get; private set; }

    public int Fields { get; private set; }

    /// <summary>Why each of the other fields that are not public takes no conduit.</summary>
    public List<string> Refusals { get; } = [];

    /// <summary>The two assemblies of the compiler.</summary>
    public static string[] Files { get; } =
    [
        Path.Combine(AppContext.BaseDirectory, "Microsoft.CodeAnalysis.dll"),
        Path.Combine(AppContext.BaseDirectory, "Microsoft.CodeAnalysis.CSharp.dll"),
    ];

    /// <summary>Weaves Roslyn, and returns <see cref="Compiler.Compile"/> as it is in that context.</summary>
    /// <param name="cache">A folder in which the woven files are kept, if any.</param>
    public Func<byte[]> Weave(string cache = null)
    {
        var builder = PlasticManager
            .CreateBuilder()
            .AddAssembly(typeof(Compiler).Assembly.Location)
            .AddAssembly(Files[0])
            .AddAssembly(Files[1])
            .AddTransformer(this);
        var manager = (cache is null ? builder : builder.UseCache(cache)).Create();
        var compiler = manager.Assemblies[0].GetType(typeof(Compiler).FullName);
        return compiler.GetMethod(nameof(Compiler.Compile)).CreateDelegate<Func<byte[]>>();
    }

    public void Transform(IPlasticClass plasticClass)
    {
        if (plasticClass.ClassName.StartsWith(nameof(WovenRoslyn), StringComparison.Ordinal))
        {
            return;
        }

        foreach (
            var method in plasticClass.Methods.Concat(plasticClass.StaticMethods).Where(method => method.CanAdvise)
        )
        {
            method.AddAdvice(this);
            Methods++;
        }

        foreach (var field in withConduits ? plasticClass.AllFields : [])
        {
            Intercept(field);
        }
    }

    public void Advise(IMethodInvocation invocation) => invocation.Proceed();

    private void Intercept(IPlasticField field)
    {
        if (field.CanIntercept)
        {
            var raw = field.GetRawHandle();
            field.SetConduit((instance, _) => raw.Get(instance), (instance, _, value) => raw.Set(instance, value));
            Fields++;
        }
        else if (!field.Modifiers.HasFlag(Modifiers.Public))
        {
            Refusals.Add(field.CannotInterceptReason);
        }
    }
}
