using System.Globalization;
using Plastic.Model;

namespace Plastic.Embedding;

/// <summary>
/// Writes a <see cref="BuildRecord"/>: the format version, then its fields in order. Numbers are 7-bit encoded, a list
/// has its count first, and a string or type that has been written before is given by its number.
/// </summary>
internal sealed class RecordWriter(BinaryWriter output)
{
    private readonly Dictionary<string, int> _strings = [];
    private readonly Dictionary<object, int> _headers = [];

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
        List(record.Classes, recorded =>
        {
            Type(recorded.Type);
            List(recorded.Calls, call =>
                Texts(call.IsLegacy, call.Worker, call.Verb, call.Member, call.Detail, call.Fingerprint)
            );
        });
        List(record.Types.Types, answer =>
        {
            Text(answer.Key);
            Optional(answer.Value, Header);
        });
        List(record.Types.Members, answer =>
        {
            Header(answer.Key);
            List(answer.Value.Fields, Field);
            List(answer.Value.Methods, Method);
            List(answer.Value.Groups, group =>
            {
                Texts(group.IsEvent, group.Name, group.First, group.Second);
                List(group.Attributes, Attribute);
            });
            List(answer.Value.NestedTypes, Text);
        });
        List(record.Types.Usages, answer =>
            Texts(answer.Value.HasFriends, answer.Key, answer.Value.HiddenRead, answer.Value.HiddenWrite)
        );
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
        List(method.Parameters, parameter =>
        {
            Text(parameter.Name);
            Type(parameter.Type);
            Number((int)parameter.RefKind);
            List(parameter.Attributes, Attribute);
        });
        Number(method.Token);
        List(method.TypeParameters, TypeParameter);
        List(method.Attributes, Attribute);
        List(method.Throws, Type);
        List(method.Implements, Text);
        Optional(method.Location, Location);
        Texts(method.ReturnsReadOnly, method.Obstacle);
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

    // After the type comes a TypeCode, where Object stands for a type and DBNull for an array.
    private void Value(AttributeValue value)
    {
        Type(value.Type);
        Number((int)(value.Value is AttributeValue[] ? TypeCode.DBNull : Convert.GetTypeCode(value.Value)));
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
        Texts(type.IsValueType, type.Assembly);
        Number(type.Number);
        List(type.Modifiers, modifier =>
        {
            output.Write(modifier.Required);
            Type(modifier.Type);
        });
    }

    private void Texts(bool flag, params string?[] texts)
    {
        output.Write(flag);
        Array.ForEach(texts, Text);
    }

    // As UTF-16 units, since a body or an attribute may hold half a surrogate pair.
    private void Text(string? text)
    {
        var isNew = text is not null && _strings.TryAdd(text, _strings.Count + 1);
        Number(text is null ? 0 : _strings[text]);
        if (isNew)
        {
            List(text!.ToCharArray(), unit => Number(unit));
        }
    }

    private void Optional<T>(T? value, Action<T> write)
        where T : class => List(value is null ? [] : new[] { value }, write);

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
