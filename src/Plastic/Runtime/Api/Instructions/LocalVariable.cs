using Plastic.Model;

namespace Plastic;

/// <summary>A local of <see cref="IInstructionBuilder.StartVariable"/>, valid inside that call's callback.</summary>
public sealed class LocalVariable
{
    internal LocalVariable(int index, int ordinal, TypeRef type)
    {
        Ordinal = ordinal;
        Index = index;
        Type = type;
    }

    /// <summary>The type, as C# source.</summary>
    public string TypeName => Type.ToString();

    internal int Index { get; }

    /// <summary>
    /// Its place among the worker's variables in scope, where <see cref="Index"/> also counts generated ones.
    /// </summary>
    internal int Ordinal { get; }

    internal TypeRef Type { get; }
}
