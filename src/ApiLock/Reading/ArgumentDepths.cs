using Mono.Cecil;

namespace Plastic.Tool.Api.Reading;

/// <summary>
/// How deeply type arguments nest in the base classes of a class, once they are filled in. In
/// <c>C2&lt;T&gt; : C1&lt;T[]&gt;</c> they grow at each level, although no declaration is deep.
/// </summary>
internal static class ArgumentDepths
{
    /// <summary>For each type parameter of a class, the number of types that its base classes put around it.</summary>
    /// <param name="type">The class.</param>
    /// <param name="ofBase">The same for its base class.</param>
    /// <exception cref="LimitException">A type argument is nested beyond the limit.</exception>
    public static int[] Of(TypeDefinition type, int[] ofBase)
    {
        var depths = new int[type.GenericParameters.Count];
        if (type.BaseType is GenericInstanceType parent)
        {
            foreach (var (position, argument) in parent.GenericArguments.Index())
            {
                Visit(argument, ofBase.ElementAtOrDefault(position), depths);
            }
        }

        return depths;
    }

    private static void Visit(TypeReference type, int depth, int[] depths)
    {
        Limits.CheckNesting(depth);
        switch (type)
        {
            case GenericParameter { Position: var position } when position < depths.Length:
                depths[position] = Math.Max(depths[position], depth);
                break;
            case GenericInstanceType generic:
                foreach (var argument in generic.GenericArguments)
                {
                    Visit(argument, depth + 1, depths);
                }

                break;
            case ArrayType or PointerType:
                Visit(((TypeSpecification)type).ElementType, depth + 1, depths);
                break;
        }
    }
}
