using System.Runtime.CompilerServices;
using Plastic.Abstractions;

namespace Plastic.Bridge.Adapters;

/// <summary>What all old workers on one class share, whatever their dialects.</summary>
internal sealed class SharedClassState(IPlasticClass plasticClass)
{
    private static readonly ConditionalWeakTable<IPlasticClass, SharedClassState> States = [];

    private readonly List<InjectedValue> _injected = [];

    /// <summary>The methods that AddMethod made, in which all text sees raw fields.</summary>
    public HashSet<IPlasticMethod> SeeingRawFields { get; } = [];

    /// <summary>The class as the workers of each dialect see it.</summary>
    public Dictionary<LegacyOptions, LegacyClass> Views { get; } = [];

    public static SharedClassState Of(IPlasticClass plasticClass) =>
        States.GetValue(plasticClass, static key => new SharedClassState(key));

    /// <summary>The name of a field that holds the value. One of this class or of a base class is reused.</summary>
    public string InjectedField(Type type, string suggestedName, object value)
    {
        ArgumentNullException.ThrowIfNull(type);
        ArgumentNullException.ThrowIfNull(value);
        for (var owner = plasticClass; owner is not null; owner = owner.TransformedBase)
        {
            var injected = Of(owner)._injected;
            if (injected.Find(field => field.Holds(type, value)) is { } existing)
            {
                return existing.Name;
            }
        }

        var added = plasticClass.IntroduceField(type, suggestedName, Modifiers.Protected);
        added.Inject(value);
        _injected.Add(new InjectedValue(type, value, added.Name));
        return added.Name;
    }

    private sealed record InjectedValue(Type Type, object Value, string Name)
    {
        // Types are compared by name, because a class under transformation has only a stand-in for its Type.
        public bool Holds(Type type, object value) => type.ToString() == Type.ToString() && value.Equals(Value);
    }
}
