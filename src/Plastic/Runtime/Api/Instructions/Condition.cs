namespace Plastic;

/// <summary>What <see cref="IInstructionBuilder.When"/> and <see cref="IInstructionBuilder.DoWhile"/> test.</summary>
public enum Condition
{
    /// <summary>One reference, which is null.</summary>
    Null,

    /// <summary>One reference, which is not null.</summary>
    NonNull,

    /// <summary>One integer or bool, which is zero or false.</summary>
    Zero,

    /// <summary>One integer or bool, which is not zero or false.</summary>
    NonZero,

    /// <summary>a b: equal numbers, or the same object.</summary>
    Equal,

    /// <summary>a b: not <see cref="Equal"/>.</summary>
    NotEqual,

    /// <summary>a b: a is less than b.</summary>
    LessThan,

    /// <summary>a b: a is greater than b.</summary>
    Greater,
}
