using System.Globalization;
using System.Reflection;
using Plastic.Model;
using Plastic.Plans;

namespace Plastic.Embedding;

/// <summary>
/// Reads what the weaver's <c>RecordWriter</c> wrote, in this release or an earlier one. C# evaluates arguments and
/// initialisers in the order written, so each constructor call below lists its values in the file's order.
/// </summary>
internal sealed class RecordReader(BinaryReader input, int version)
{
    private readonly List<string?> _strings = [null];
    private readonly List<TypeFacts> _headers = [];

    public static BuildRecord Read(Stream stream, string assembly)
    {
        try
        {
            using var input = new BinaryReader(stream);
            var version = input.ReadInt32();
            if (version is < 1 or > BuildRecord.Version)
            {
                throw new ProblemSite().Failure(
                    Codes.UnknownFormat,
                    $"'{assembly}' was woven in format {version}, and this Plastic reads up to {BuildRecord.Version}.",
                    "Update the Plastic packages."
                );
            }

            return new RecordReader(input, version).Record();
        }
        catch (Exception e) when (e is IOException or FormatException or ArgumentException or OverflowException)
        {
            var cause = $"The data that Plastic embedded in '{assembly}' is missing or damaged.";
            throw new ProblemSite().Failure(Codes.UnknownFormat, cause, "Build the assembly again.", e);
        }
    }

    private BuildRecord Record() =>
        new([.. List(Type)], Name(), [.. List(Class)], Answers(), version >= 2 ? Builds() : null);

    private RecordedClass Class()
    {
        var recorded = new RecordedClass(Type(), [.. List(Call)], []);
        if (version == 1)
        {
            Format1Slots.AddTo(recorded.Calls);
            return recorded;
        }

        for (var count = Count(); count > 0; count--)
        {
            recorded.Objects[Name()] = new ObjectIdentity(Name(), Name());
        }

        return recorded;
    }

    private WorkerCall Call()
    {
        var generation = Number();
        var dialect = generation == 2 ? Name() : null;
        return new(Name(), IsLegacy: generation > 0, Verb: Name(), Member: Name(), Detail: Name(), Fingerprint: Name())
        {
            Slot = version >= 2 ? Text() : null,
            Dialect = dialect,
        };
    }

    private RecordedTypes Answers()
    {
        var answers = new RecordedTypes([], [], []);
        for (var count = Count(); count > 0; count--)
        {
            answers.Types[Name()] = Optional(Header);
        }

        for (var count = Count(); count > 0; count--)
        {
            answers.Members[Header()] = new MemberFacts(List(Field), List(Method), List(Group), List(Name));
        }

        for (var count = Count(); count > 0; count--)
        {
            var hasFriends = Flag();
            answers.Usages[Name()] = new FieldUsage(Text(), Text(), hasFriends);
        }

        return answers;
    }

    private RecordedBuilds Builds()
    {
        var builds = new RecordedBuilds(Name(), [], []);
        for (var count = Count(); count > 0; count--)
        {
            builds.WorkerAssemblies[Name()] = Name();
        }

        for (var count = Count(); count > 0; count--)
        {
            builds.Assemblies.Add(new AssemblyBuild(Name(), Name(), Name(), Name()));
        }

        return builds;
    }

    private TypeFacts Header()
    {
        var number = Number();
        if (number == _headers.Count)
        {
            _headers.Add(
                new TypeFacts(
                    Name(),
                    Name(),
                    (TypeAttributes)Number(),
                    Optional(Type),
                    List(Type),
                    List(TypeParameter),
                    List(Attribute)
                )
            );
        }

        return _headers[number];
    }

    private FieldFacts Field() =>
        new(Name(), Name(), (FieldAttributes)Number(), Type(), List(Attribute), Optional(Location));

    private MethodFacts Method() =>
        new(Name(), (MethodAttributes)Number(), Type(), List(Parameter))
        {
            Token = Number(),
            TypeParameters = List(TypeParameter),
            Attributes = List(Attribute),
            Throws = List(Type),
            Implements = List(Name),
            Location = Optional(Location),
            ReturnsReadOnly = Flag(),
            Obstacle = Text(),
            GroupAttributes = version >= 2 ? List(Attribute) : [],
        };

    private AccessorGroup Group() =>
        new(IsEvent: Flag(), Name: Name(), First: Text(), Second: Text(), Attributes: List(Attribute));

    private ParameterFacts Parameter() => new(Name(), Type(), (RefKind)Number(), List(Attribute));

    private TypeParameterFacts TypeParameter() => new(Name(), (GenericParameterAttributes)Number(), List(Type));

    private SourceLocation Location() => new(Name(), Number());

    private AttributeFacts Attribute() => new(Type(), List(Type), List(Value), List(NamedValue), Text());

    private NamedValue NamedValue() => new(Name(), Value());

    private AttributeValue Value()
    {
        var type = Type();
        var code = (TypeCode)Number();
        var value = code switch
        {
            TypeCode.Empty => null,
            TypeCode.Object => Type(),
            TypeCode.DBNull => List(Value),
            TypeCode.Char => (char)Number(),
            _ => Convert.ChangeType(Text(), code, CultureInfo.InvariantCulture),
        };
        return new AttributeValue(type, value);
    }

    private TypeRef Type() =>
        new((TypeKind)Number(), Name(), List(Type))
        {
            IsValueType = Flag(),
            Assembly = Text(),
            Number = Number(),
            Modifiers = List(Modifier),
        };

    private TypeModifier Modifier() => new(Flag(), Type());

    private string Name() => Text() ?? "";

    private string? Text()
    {
        var number = Number();
        if (number == _strings.Count)
        {
            var units = new char[Count()];
            for (var i = 0; i < units.Length; i++)
            {
                units[i] = (char)Number();
            }

            _strings.Add(new string(units));
        }

        return _strings[number];
    }

    private T? Optional<T>(Func<T> read)
        where T : class => Number() == 0 ? null : read();

    private T[] List<T>(Func<T> read)
    {
        var count = Count();
        var items = count == 0 ? [] : new T[count];
        for (var i = 0; i < items.Length; i++)
        {
            items[i] = read();
        }

        return items;
    }

    private int Count()
    {
        var count = Number();
        if (count < 0 || count > input.BaseStream.Length)
        {
            throw new FormatException("A list is longer than the record.");
        }

        return count;
    }

    private bool Flag() => input.ReadBoolean();

    private int Number() => input.Read7BitEncodedInt();
}
