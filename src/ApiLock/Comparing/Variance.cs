using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>
/// Decides the conversions that <c>in</c> and <c>out</c> allow: a <c>List&lt;string&gt;</c> is an
/// <c>IEnumerable&lt;object&gt;</c>, and an <c>Action&lt;object&gt;</c> is an <c>Action&lt;string&gt;</c>.
/// </summary>
/// <param name="scope">The scope of the overloads.</param>
/// <param name="variables">The type parameters of the overloads, by name.</param>
internal sealed class Variance(Scope scope, ILookup<string, TypeParameter> variables)
{
    // A question can lead back to itself, as with class C : IIn<IIn<C>>. After this many steps the answer is no.
    private const int MaxSteps = 200;

    private int _steps;

    public static bool IsVariant(TypeShape type, ApiView side) =>
        type.Arguments.Count > 0 && side.Find(type.Name)?.TypeParameters.Any(one => one.Variance != "") == true;

    /// <summary>"in", "out", or empty for an invariant type parameter.</summary>
    public static string At(TypeShape type, int position, ApiView side) =>
        side.Find(type.Name)?.TypeParameters.ElementAtOrDefault(position)?.Variance ?? "";

    /// <summary>Whether it is a type parameter of an overload, which a call may infer to be any type.</summary>
    public bool IsVariable(TypeShape type) => variables.Contains(type.Name);

    /// <summary>Whether it has a type parameter, of an overload or of a type around it.</summary>
    public bool IsOpen(TypeShape type) =>
        IsVariable(type) || scope.FindTypeParameter(type.Name) is not null || type.Arguments.Any(IsOpen);

    /// <summary>Whether it is a reference type, or a type parameter that may stand for one.</summary>
    public bool IsReference(TypeShape type) =>
        IsVariable(type)
            ? variables[type.Name].Any(variable => !variable.IsValueType)
            : type.Name != "*" && !scope.IsValueType(type.Name);

    /// <summary>Whether a type converts to another without boxing, a span or a user-defined conversion.</summary>
    public bool Converts(TypeShape type, TypeShape other)
    {
        _steps = 0;
        return IsSubtype(type, other);
    }

    /// <summary>Whether a type converts to a parameter's type of the same definition.</summary>
    public bool Fits(TypeShape type, TypeShape parameter)
    {
        scope.Budget.Spend(1);
        _steps = 0;
        return Positions(type, parameter)
            .All(position => IsVariable(parameter.Arguments[position]) || ConvertsAt(position, type, parameter));
    }

    private static IEnumerable<int> Positions(TypeShape type, TypeShape other) =>
        Enumerable.Range(0, Math.Min(type.Arguments.Count, other.Arguments.Count));

    private bool ConvertsAt(int position, TypeShape type, TypeShape other)
    {
        var argument = type.Arguments[position];
        var otherArgument = other.Arguments[position];
        return At(type, position, scope.After) switch
        {
            "out" => IsSubtype(argument, otherArgument),
            "in" => IsSubtype(otherArgument, argument),
            _ => scope.Identity(argument) == scope.Identity(otherArgument),
        };
    }

    private bool IsSubtype(TypeShape type, TypeShape other)
    {
        if (scope.Identity(type) == scope.Identity(other))
        {
            return true;
        }

        scope.Budget.Spend(1);
        _steps++;
        if (_steps > MaxSteps || !IsReference(type))
        {
            return false;
        }

        if (type.IsArray && Conversions.SupertypesOfArray(type).Prepend(type).Any(one => one.Name == other.Name))
        {
            return other.Arguments is not [var item] || IsSubtype(type.Arguments[0], item);
        }

        if (!IsVariant(other, scope.After))
        {
            var identity = scope.Identity(other);
            var alike = scope.Budget.Counting(scope.After.SupertypesLike(type, other));
            return identity == "object" || alike.Any(supertype => scope.Identity(supertype) == identity);
        }

        return scope
            .Budget.Counting(scope.After.SupertypesAmong(type, ancestry => ancestry.Named(other.Name)))
            .Prepend(type)
            .Where(one => one.Name == other.Name)
            .Any(one => Positions(one, other).All(position => ConvertsAt(position, one, other)));
    }
}
