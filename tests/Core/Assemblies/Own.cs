namespace Plastic.Tests.Assemblies;

/// <summary>A subject whose attribute is declared in the assembly that is transformed.</summary>
internal sealed class Own : IComparable
{
    public enum Level
    {
        Low,
        High = 3,
    }

    [Level(Level.High)]
    public int CompareTo(object obj) => 1;

    [AttributeUsage(AttributeTargets.Method)]
    public sealed class LevelAttribute(Level level) : Attribute
    {
        public Level Level { get; } = level;
    }
}
