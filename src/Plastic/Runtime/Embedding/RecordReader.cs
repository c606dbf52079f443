using System.Globalization;
using System.Reflection;
using Plastic.Model;
using Plastic.Plans;

namespace Plastic.Embedding;

/// <summary>Reads what <see cref="RecordWriter"/> wrote, in this release or an earlier one.</summary>
internal sealed class RecordReader(BinaryReader input)
{
    private readonly List<string?> _strings = [null];
    private readonly List<TypeFacts> _headers = [];

    public static BuildRecord Read(Stream stream, string assembly)
    {
        try
        {
            using var input = new BinaryReader(stream);
            return input.ReadInt32() is var version && version is >= 1 and <= BuildRecord.Version
                ? new RecordReader(input).Record()
                : throw new ProblemSite().Failure(
                    Codes.UnknownFormat,
                    $"'{assembly}' was woven in format {version}, and this Plastic reads up to {BuildRecord.Version}.",
                    "Update the Plastic packages."
                );
        }
        catch (Exception e) when (e is IOException or FormatException or ArgumentException or OverflowException)
        {
            throw new ProblemSite().Failure(
                Codes.UnknownFormat,
                $"The data that Plastic embedded in '{assembly}' is missing or damaged.",
                "Build the assembly again.",
                e
            );
        }
    }

    private BuildRecord Record()
    {
        var record = new BuildRecord(
            [.. List(Type)],
            Name(),
            [
                .. List(() =>
                    new RecordedClass(
                        Type(),
                        [
                            .. List(() =>
                                new WorkerCall(
                                    IsLegacy: input.ReadBoolean(),
                                    Worker: Name(),
                                    Verb: Name(),
                                    Member: Name(),
                                    Detail: Name(),
                                    Fingerprint: Name()
                                )
                            ),
                        ]
                    )
                ),
            ],
            new RecordedTypes([], [], [])
        );
        List(() => record.Types.Types[Name()] = Optional(Header));
        List(() =>
            record.Types.Members[Header()] = new MemberFacts(
                List(Field),
                List(Method),
                List(() =>
                    new AccessorGroup(
                        IsEvent: input.ReadBoolean(),
                        Name: Name(),
                        First: Text(),
                        Second: Text(),
                        Attributes: List(Attribute)
                    )
                ),
                List(Name)
            )
        );
        List(() =>
        {
            var hasFriends = input.ReadBoolean();
            return record.Types.Usages[Name()] = new FieldUsage(Text(), Text(), hasFriends);
        });
        return record;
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
            ReturnsReadOnly = input.ReadBoolean(),
            Obstacle = Text(),
        };

    private ParameterFacts Parameter() => new(Name(), Type(), (RefKind)Number(), List(Attribute));

    private TypeParameterFacts TypeParameter() => new(Name(), (GenericParameterAttributes)Number(), List(Type));

    private SourceLocation Location() => new(Name(), Number());

    private AttributeFacts Attribute() =>
        new(Type(), List(Type), List(Value), List(() => new NamedValue(Name(), Value())), Text());

    private AttributeValue Value() =>
        new(
            Type(),
            (TypeCode)Number() switch
            {
                TypeCode.Empty => null,
                TypeCode.Object => Type(),
                TypeCode.DBNull => List(Value),
                TypeCode.Char => (char)Number(),
                var code => Convert.ChangeType(Text(), code, CultureInfo.InvariantCulture),
            }
        );

    private TypeRef Type() =>
        new((TypeKind)Number(), Name(), List(Type))
        {
            IsValueType = input.ReadBoolean(),
            Assembly = Text(),
            Number = Number(),
            Modifiers = List(() => new TypeModifier(input.ReadBoolean(), Type())),
        };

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
        var items = Count() is > 0 and var count ? new T[count] : [];
        for (var i = 0; i < items.Length; i++)
        {
            items[i] = read();
        }

        return items;
    }

    private int Count() =>
        Number() is var count && count <= input.BaseStream.Length ? count : throw new FormatException();

    private int Number() => input.Read7BitEncodedInt();
}
