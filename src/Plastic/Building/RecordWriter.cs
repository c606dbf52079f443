using System.Globalization;
using Plastic.Embedding;
using Plastic.Model;
using Plastic.Plans;

namespace Plastic.Building;

/// <summary>
/// Writes a <see cref="BuildRecord"/>: the format version, then its fields in order. Numbers are 7-bit encoded, a list
/// has its count first, and a string or type that has been written before is given by its number.
/// </summary>
internal sealed class RecordWriter(BinaryWriter output)
{
    private readonly Dictionary<string, int> _strings = [];
    private readonly Dictionary<TypeFacts, int> _headers = [];

    public static byte[] Write(BuildRecord record)
    {
        using var stream = new MemoryStream();
        using var output = new BinaryWriter(stream);
        output.Write(BuildRecord.Version);
        new RecordWriter(output).Record(record);
        return stream.ToArray();
    }

    private void Record(BuildRecord record)
    {
        List(record.Modules, Type);
        Text(record.Settings);
        List(record.Classes, Class);
        Answers(record.Types);
        Builds(record.Builds!);
    }

    private void Class(RecordedClass recorded)
    {
        Type(recorded.Type);
        List(recorded.Calls, call =>
        {
            Generation(call);
            Texts(call.Worker, call.Verb, call.Member, call.Detail, call.Fingerprint, call.Slot);
        });
        List(recorded.Objects, slot => Texts(slot.Key, slot.Value.Class, slot.Value.Code));
    }

    /// <summary>0 for a new worker, 1 for an old one, or 2 and then the old worker's dialect.</summary>
    private void Generation(WorkerCall call)
    {
        if (call.Dialect is null)
        {
            output.Write(call.IsLegacy);
            return;
        }

        Number(2);
        Texts(call.Dialect);
    }

    private void Answers(RecordedTypes answers)
    {
        List(answers.Types, answer =>
        {
            Text(answer.Key);
            Optional(answer.Value, Header);
        });
        List(answers.Members, answer =>
        {
            Header(answer.Key);
            List(answer.Value.Fields, Field);
            List(answer.Value.Methods, Method);
            List(answer.Value.Groups, Group);
            List(answer.Value.NestedTypes, Text);
        });
        List(answers.Usages, answer =>
        {
            output.Write(answer.Value.HasFriends);
            Texts(answer.Key, answer.Value.HiddenRead, answer.Value.HiddenWrite);
        });
    }

    private void Builds(RecordedBuilds builds)
    {
        Text(builds.PlasticVersion);
        List(builds.WorkerAssemblies, worker => Texts(worker.Key, worker.Value));
        List(builds.Assemblies, build => Texts(build.Name, build.Version, build.Metadata, build.Code));
    }

    private void Header(TypeFacts type)
    {
        var isNew = _headers.TryAdd(type, _headers.Count);
        Number(_headers[type]);
        if (isNew)
        {
            Text(type.Name);
            Text(type.Assembly);
            Number((int)type.Flags);
            Optional(type.Base, Type);
            List(type.Interfaces, Type);
            List(type.TypeParameters, TypeParameter);
            List(type.Attributes, Attribute);
        }
    }

    private void Field(FieldFacts field)
    {
        Text(field.Name);
        Text(field.StorageName);
        Number((int)field.Flags);
        Type(field.Type);
        List(field.Attributes, Attribute);
        Optional(field.Location, Location);
    }

    private void Method(MethodFacts method)
    {
        Text(method.Name);
        Number((int)method.Flags);
        Type(method.ReturnType);
        List(method.Parameters, Parameter);
        Number(method.Token);
        List(method.TypeParameters, TypeParameter);
        List(method.Attributes, Attribute);
        List(method.Throws, Type);
        List(method.Implements, Text);
        Optional(method.Location, Location);
        output.Write(method.ReturnsReadOnly);
        Text(method.Obstacle);
        List(method.GroupAttributes, Attribute);
    }

    private void Parameter(ParameterFacts parameter)
    {
        Text(parameter.Name);
        Type(parameter.Type);
        Number((int)parameter.RefKind);
        List(parameter.Attributes, Attribute);
    }

    private void Group(AccessorGroup group)
    {
        output.Write(group.IsEvent);
        Texts(group.Name, group.First, group.Second);
        List(group.Attributes, Attribute);
    }

    private void TypeParameter(TypeParameterFacts parameter)
    {
        Text(parameter.Name);
        Number((int)parameter.Flags);
        List(parameter.Constraints, Type);
    }

    private void Location(SourceLocation location)
    {
        Text(location.File);
        Number(location.Line);
    }

    private void Attribute(AttributeFacts attribute)
    {
        Type(attribute.Type);
        List(attribute.ParameterTypes, Type);
        List(attribute.Arguments, Value);
        List(attribute.Named, named =>
        {
            Text(named.Name);
            Value(named.Value);
        });
        Text(attribute.Error);
    }

    /// <summary>
    /// The type, a <see cref="TypeCode"/> and the value. Object stands for a type, DBNull for an array.
    /// </summary>
    private void Value(AttributeValue value)
    {
        var code = value.Value is AttributeValue[] ? TypeCode.DBNull : Convert.GetTypeCode(value.Value);
        Type(value.Type);
        Number((int)code);
        switch (value.Value)
        {
            case TypeRef type:
                Type(type);
                break;
            case AttributeValue[] items:
                List(items, Value);
                break;
            case char letter:
                Number(letter);
                break;
            case not null:
                Text(Convert.ToString(value.Value, CultureInfo.InvariantCulture));
                break;
        }
    }

    private void Type(TypeRef type)
    {
        Number((int)type.Kind);
        Text(type.Name);
        List(type.Arguments, Type);
        output.Write(type.IsValueType);
        Text(type.Assembly);
        Number(type.Number);
        List(type.Modifiers, modifier =>
        {
            output.Write(modifier.Required);
            Type(modifier.Type);
        });
    }

    private void Texts(params string?[] texts)
    {
        foreach (var text in texts)
        {
            Text(text);
        }
    }

    /// <summary>Writes UTF-16 units, because a body or an attribute may hold half a surrogate pair.</summary>
    private void Text(string? text)
    {
        if (text is null)
        {
            Number(0);
            return;
        }

        var isNew = _strings.TryAdd(text, _strings.Count + 1);
        Number(_strings[text]);
        if (isNew)
        {
            List(text.ToCharArray(), unit => Number(unit));
        }
    }

    private void Optional<T>(T? value, Action<T> write)
        where T : class
    {
        Number(value is null ? 0 : 1);
        if (value is not null)
        {
            write(value);
        }
    }

    private void List<T>(IReadOnlyCollection<T> items, Action<T> write)
    {
        Number(items.Count);
        foreach (var item in items)
        {
            write(item);
        }
    }

    private void Number(int value) => output.Write7BitEncodedInt(value);
}
