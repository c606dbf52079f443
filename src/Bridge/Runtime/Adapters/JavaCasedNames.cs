using Plastic.Abstractions;
using Plastic.Extensibility;

namespace Plastic.Bridge.Adapters;

/// <summary>
/// Finds the .NET <em>twin</em> of a method that is named in Java's case: <c>Dispose</c> for <c>dispose</c>,
/// <c>GetHashCode</c> for <c>hashCode</c>, and the getter of <c>Label</c> for <c>getLabel</c>.
/// </summary>
internal sealed class JavaCasedNames(IPlasticClass plasticClass, IAdapterSupport? support, Dialect dialect)
{
    /// <summary>The method that the worker means. A method that has the very name wins over its twin.</summary>
    public MethodDescription Resolve(MethodDescription description)
    {
        var twin = dialect.ReadsJavaMethodNames ? FindTwin(description) : null;
        return twin is null ? description : Renamed(description, twin);
    }

    /// <summary>
    /// Warns a worker without a dialect that the method which it adds is not the one that gets called.
    /// </summary>
    public void WarnOfTwin(MethodDescription added)
    {
        if (!dialect.ReadsJavaMethodNames && FindTwin(added) is { } twin)
        {
            Warn(added, twin);
        }
    }

    /// <summary>
    /// What to tell a worker without a dialect that names a method whose twin alone exists; else null.
    /// </summary>
    public string? AdviceOn(MethodDescription missing) =>
        !dialect.ReadsJavaMethodNames && FindTwin(missing) is { } twin ? Remedy(twin) : null;

    /// <summary>
    /// Makes each empty method that a new interface has brought call the Java-cased one that the class has already.
    /// Without a dialect, that is a warning.
    /// </summary>
    public void Connect(IReadOnlyList<IPlasticMethod>? stubs)
    {
        foreach (var stub in stubs ?? [])
        {
            var earlier = plasticClass.Methods.Concat(plasticClass.IntroducedMethods);
            if (earlier.FirstOrDefault(method => IsTwinOf(method.Description, stub.Description)) is not { } meant)
            {
                continue;
            }

            if (dialect.ReadsJavaMethodNames)
            {
                stub.ChangeImplementation(code => code.LoadThis().LoadArguments().Invoke(meant).ReturnResult());
            }
            else
            {
                Warn(meant.Description, stub.Description.MethodName);
            }
        }
    }

    private static bool IsTwinOf(MethodDescription java, MethodDescription twin) =>
        Candidates(java).Contains(twin.MethodName)
        && !java.Modifiers.HasFlag(Modifiers.Static)
        && java.ReturnType == twin.ReturnType
        && java.ArgumentTypes.SequenceEqual(twin.ArgumentTypes);

    /// <summary>The names that a twin could have, the likeliest first.</summary>
    private static IEnumerable<string> Candidates(MethodDescription description)
    {
        var name = description.MethodName;
        if (!char.IsLower(name[0]))
        {
            return [];
        }

        var capitalised = char.ToUpperInvariant(name[0]) + name[1..];
        return (name, description.ArgumentTypes.Count) switch
        {
            ("hashCode", 0) => [capitalised, nameof(GetHashCode)],

            // Every object has GetType, but that is Java's getClass.
            ("getType", 0) => ["get_Type"],
            (['g', 'e', 't', var first, ..], 0) when char.IsUpper(first) => [capitalised, "get_" + name[3..]],
            (['i', 's', var first, ..], 0) when char.IsUpper(first) =>
            [
                capitalised,
                "get_" + capitalised,
                "get_" + name[2..],
            ],
            (['s', 'e', 't', var first, ..], 1) when char.IsUpper(first) =>
            [
                capitalised,
                "set_" + name[3..],
                "set_Is" + name[3..],
            ],
            _ => [capitalised],
        };
    }

    private static MethodDescription Renamed(MethodDescription description, string name) =>
        new(description.ReturnType, name, description.ArgumentTypes.ToArray())
        {
            Modifiers = description.Modifiers,
            TypeParameters = description.TypeParameters,
            ExceptionTypes = description.ExceptionTypes,
        };

    private static string Remedy(string twin) => $"To mean {twin}, add the worker with {Dialect.Option}.";

    private string? FindTwin(MethodDescription description)
    {
        var candidates = Candidates(description).ToList();
        if (support is null || candidates.Count == 0 || support.FindMethodName(description) is not null)
        {
            return null;
        }

        return candidates
            .Select(name => Renamed(description, name))
            .Where(twin => !IsPrivateAccessor(twin))
            .Select(support.FindMethodName)
            .FirstOrDefault(name => name is not null);
    }

    // To a worker, a private auto-property is a field. It may give that field a getter and a setter of its own.
    private bool IsPrivateAccessor(MethodDescription twin) =>
        twin.MethodName is ['g' or 's', 'e', 't', '_', .. var property]
        && plasticClass.AllFields.Any(field => field.Name == property)
        && plasticClass.FindMethod(twin)?.Description.Modifiers.HasFlag(Modifiers.Private) == true;

    private void Warn(MethodDescription java, string twin) =>
        support?.Warn(
            BridgeCodes.JavaCasedTwin,
            $"{java.MethodName}({string.Join(", ", java.ArgumentTypes)})",
            $"The method is named in Java's case. It is a second method beside {twin}, whose callers never reach it.",
            Remedy(twin)
        );
}
