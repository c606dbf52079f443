using System.Reflection;
using System.Runtime.CompilerServices;
using Plastic.Abstractions;
using Plastic.Bridge;
using Plastic.LegacyApi;

namespace Plastic.Testing;

/// <summary>Weaves fixtures, and JIT-compiles every method of the result, so that invalid IL fails the test that made it.</summary>
public static class Woven
{
    public const BindingFlags Declared =
        BindingFlags.DeclaredOnly
        | BindingFlags.Public
        | BindingFlags.NonPublic
        | BindingFlags.Instance
        | BindingFlags.Static;

    public static PlasticManagerBuilder From(string source, bool release = false) =>
        PlasticManager.CreateBuilder().AddAssembly(Fixture.Of(source, release));

    public static PlasticManager Verified(this PlasticManagerBuilder builder)
    {
        var manager = builder.Create();
        manager.Assemblies.ToList().ForEach(assembly => Jit(assembly));
        return manager;
    }

    /// <summary>An instance of the class named Subject, which alone is given to the transformer.</summary>
    public static dynamic Subject(string source, Action<IPlasticClass> transform, bool release = false) =>
        From(source, release).For("Subject", transform).Verified().New("Subject");

    /// <summary>An instance of the class named Subject, which alone is given to an old worker.</summary>
    public static dynamic Legacy(string source, Action<IClassTransformation> transform) =>
        From(source).Old("Old", "Subject", transform).Verified().New("Subject");

    public static PlasticManagerBuilder For(
        this PlasticManagerBuilder builder,
        string className,
        Action<IPlasticClass> transform
    ) =>
        builder.AddTransformer(plasticClass =>
            (plasticClass.ClassName == className ? transform : null)?.Invoke(plasticClass)
        );

    public static PlasticManagerBuilder Old(
        this PlasticManagerBuilder builder,
        string id,
        string className,
        Action<IClassTransformation> transform,
        params string[] constraints
    ) =>
        builder.AddWorker(
            id,
            new OldWorker(
                (transformation, _) =>
                    (className is null || transformation.ClassName == className ? transform : null)?.Invoke(
                        transformation
                    )
            ),
            constraints
        );

    public static dynamic New(this PlasticManager manager, string className) =>
        manager.GetClassInstantiator<object>(className).NewInstance();

    public static IPlasticField Field(this IPlasticClass plasticClass, string name) =>
        plasticClass.AllFields.Concat(plasticClass.StaticFields).Single(field => field.Name == name);

    public static IPlasticMethod Method(this IPlasticClass plasticClass, string name) =>
        plasticClass.Methods.Concat(plasticClass.StaticMethods).Single(method => method.Description.MethodName == name);

    /// <summary>Reads a signature such as <c>public static int Add(int,int)</c>.</summary>
    public static TransformMethodSignature Signature(string text)
    {
        var open = text.IndexOf('(');
        var words = text[..open].Split(' ');
        var modifiers = words[..^2]
            .Aggregate(Modifiers.None, (all, word) => all | Enum.Parse<Modifiers>(word, ignoreCase: true));
        return new TransformMethodSignature(
            modifiers,
            words[^2],
            words[^1],
            text[(open + 1)..^1].Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries),
            null
        );
    }

    /// <summary>Returns how many methods were compiled. Generic ones are compiled for the first of int and string that they allow.</summary>
    public static int Jit(Assembly assembly)
    {
        var count = 0;
        foreach (
            var type in assembly
                .GetTypes()
                .Select(type =>
                    type.IsGenericTypeDefinition ? Close(type.GetGenericArguments().Length, type.MakeGenericType) : type
                )
                .OfType<Type>()
        )
        {
            foreach (
                var declared in type.GetMethods(Declared)
                    .Concat<MethodBase>(type.GetConstructors(Declared))
                    .Where(method => method.GetMethodBody() is not null)
            )
            {
                if (
                    (
                        declared is MethodInfo { IsGenericMethodDefinition: true } open
                            ? Close(open.GetGenericArguments().Length, open.MakeGenericMethod)
                            : declared
                    )
                    is not { } method
                )
                {
                    continue;
                }

                try
                {
                    RuntimeHelpers.PrepareMethod(
                        method.MethodHandle,
                        [
                            .. type.GetGenericArguments()
                                .Concat(method.IsGenericMethod ? method.GetGenericArguments() : [])
                                .Select(argument => argument.TypeHandle),
                        ]
                    );
                    count++;
                }
                catch (Exception e)
                {
                    throw new InvalidOperationException($"{type}.{method.Name} does not compile: {e.Message}", e);
                }
            }
        }

        return count;
    }

    private static T Close<T>(int arity, Func<Type[], T> make)
        where T : class
    {
        foreach (var argument in new[] { typeof(int), typeof(string) })
        {
            try
            {
                return make([.. Enumerable.Repeat(argument, arity)]);
            }
            catch (ArgumentException)
            {
                // Its constraints rule this one out.
            }
        }

        return null;
    }
}
