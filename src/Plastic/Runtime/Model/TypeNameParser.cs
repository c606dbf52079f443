using System.Reflection;

namespace Plastic.Model;

/// <summary>
/// Reads a type's name, in C# or CLR spelling. A failure is a <see cref="FormatException"/> that gives the cause.
/// </summary>
internal sealed class TypeNameParser
{
    private const int MaxDepth = 64;
    private static readonly string[] ImplicitNamespaces =
    [
        "System.",
        "System.Collections.Generic.",
        "System.Linq.",
        "System.Threading.Tasks.",
    ];

    private readonly string _text;
    private readonly TypeResolver _resolver;
    private readonly TypeFacts _scope;
    private readonly TypeParameterFacts[] _methodParameters;
    private int _at;

    private TypeNameParser(string text, TypeResolver resolver, TypeFacts scope, TypeParameterFacts[] methodParameters)
    {
        _text = text;
        _resolver = resolver;
        _scope = scope;
        _methodParameters = methodParameters;
    }

    /// <summary>Resolves a name as code in the class <paramref name="scope"/> would see it.</summary>
    public static TypeRef Parse(
        string text,
        TypeResolver resolver,
        TypeFacts scope,
        TypeParameterFacts[] methodParameters,
        out RefKind refKind
    )
    {
        var parser = new TypeNameParser(text, resolver, scope, methodParameters);
        parser.TakeWord("params");
        refKind = parser.TakeRefKind();
        var type = parser.Type(1);
        if (refKind == RefKind.None && parser.Take('&'))
        {
            refKind = RefKind.Ref;
        }

        var isQualified = parser.Take(',') && parser.IsAtAssemblyOf(type);
        if (!isQualified && parser.Peek() != '\0')
        {
            throw parser.Unexpected();
        }

        return refKind == RefKind.None ? type : type.Wrap(TypeKind.ByRef);
    }

    private static void CheckDepth(int depth)
    {
        if (depth > MaxDepth)
        {
            throw new FormatException($"it is nested more than {MaxDepth} deep, which is the limit");
        }
    }

    private static TypeRef Tuple(TypeRef[] items) =>
        items.Length > 7
            ? TypeRef.Core("ValueTuple`8", true, [.. items[..7], Tuple(items[7..])])
            : TypeRef.Core($"ValueTuple`{items.Length}", true, items);

    private RefKind TakeRefKind()
    {
        if (TakeWord("out"))
        {
            return RefKind.Out;
        }

        if (TakeWord("in"))
        {
            return RefKind.In;
        }

        if (TakeWord("ref"))
        {
            return TakeWord("readonly") ? RefKind.In : RefKind.Ref;
        }

        return RefKind.None;
    }

    /// <summary>Whether the rest of the text is the assembly part of the type's assembly-qualified name.</summary>
    private bool IsAtAssemblyOf(TypeRef type)
    {
        var assembly = _text[_at..].Split(',')[0].Trim();
        return _text.Contains("Version=", StringComparison.Ordinal)
            || type.Parts().Any(part => part.Assembly == assembly)
            || assembly is "mscorlib" or "System.Private.CoreLib";
    }

    private TypeRef Type(int depth)
    {
        CheckDepth(depth);
        var type = Take('(') ? Tuple([.. List(depth, ')')]) : Named(depth);
        while (Peek() is '?' or '*' or '[')
        {
            depth++;
            CheckDepth(depth);
            if (Take('?'))
            {
                type = MakeNullable(type);
            }
            else if (Take('*'))
            {
                type = type.Wrap(TypeKind.Pointer);
            }
            else
            {
                type = Ranks(type, depth);
            }
        }

        return type;
    }

    /// <summary>A question mark makes a new type only of a struct. After a class it is an annotation.</summary>
    private TypeRef MakeNullable(TypeRef type)
    {
        var isStruct = type.IsValueType;
        if (type.IsParameter)
        {
            var parameters = type.Kind == TypeKind.MethodParameter ? _methodParameters : _scope.TypeParameters;
            isStruct |= parameters[type.Number]
                .Flags.HasFlag(GenericParameterAttributes.NotNullableValueTypeConstraint);
        }

        return isStruct && !type.Is("System.Nullable`1") ? TypeRef.Core("Nullable`1", true, type) : type;
    }

    private TypeRef Ranks(TypeRef element, int depth)
    {
        CheckDepth(depth);
        if (!Take('['))
        {
            if (element.IsVoid)
            {
                throw new FormatException("there is no array of void");
            }

            return element;
        }

        var rank = 1;
        for (; Take(','); rank++)
        {
            CheckDepth(rank);
        }

        Expect(']');
        return Ranks(element, depth + 1).Wrap(TypeKind.Array, rank == 1 ? 0 : rank);
    }

    private List<TypeRef> List(int depth, char close)
    {
        var types = new List<TypeRef>();
        do
        {
            var qualified = close == ']' && Take('[');
            types.Add(Type(depth + 1));
            if (qualified)
            {
                SkipPast(']');
            }
            else if (close == ')' && CSharpWords.IsIdentifierPart(Peek()))
            {
                // The name of a tuple's element is no part of the type.
                Word();
            }
        } while (Take(','));
        Expect(close);
        if (types.Exists(type => type.IsVoid))
        {
            throw new FormatException("void is no type argument");
        }

        return types;
    }

    private TypeRef Named(int depth)
    {
        var segments = new List<string>();
        var arguments = new List<TypeRef>();
        Peek();
        if (_text.AsSpan(_at).StartsWith("global::"))
        {
            _at += "global::".Length;
        }

        do
        {
            CheckDepth(segments.Count);
            var segment = Word();
            if (Take('<'))
            {
                var own = List(depth, '>');
                segment = segment.Contains('`') ? segment : $"{segment}`{own.Count}";
                arguments.AddRange(own);
            }

            segments.Add(segment);
        } while (Take('.') || Take('+') || Take('/') || Take('$'));

        var lacksArguments = arguments.Count == 0 && segments.Exists(segment => segment.Contains('`'));
        if (lacksArguments && Take('['))
        {
            arguments = List(depth, ']');
        }

        if (segments.Count == 1 && Simple(segments[0]) is { } simple)
        {
            return simple;
        }

        var facts = Find(segments)
            ?? throw new FormatException(
                $"there is no type {string.Join('.', segments)} in the assembly, its references or the worker's"
            );
        var isInScope = facts.Name == _scope.Name || facts.Name.StartsWith(_scope.Name + "+", StringComparison.Ordinal);
        if (arguments.Count == 0 && isInScope)
        {
            arguments.AddRange(_scope.Self.Arguments);
        }

        if (arguments.Count != facts.TypeParameters.Length)
        {
            throw new FormatException($"{facts.Self} takes {facts.TypeParameters.Length} type arguments");
        }

        return TypeRef.Named(facts.Name, facts.Assembly, facts.IsValueType, [.. arguments]);
    }

    private TypeRef? Simple(string name)
    {
        for (var i = 0; i < _methodParameters.Length; i++)
        {
            if (_methodParameters[i].Name == name)
            {
                return TypeRef.Parameter(ofMethod: true, name, i);
            }
        }

        return Array.FindLast(_scope.Self.Arguments, parameter => parameter.Name == name) ?? CSharpWords.TypeOf(name);
    }

    private TypeFacts? Find(List<string> segments)
    {
        // A simple name is looked up from the inside out, as in C#; a dotted one is most likely complete.
        var prefixes = new List<string>();
        var outer = _scope.Name + "+";
        while (outer.Length > 0)
        {
            prefixes.Add(outer);
            var previousSeparator = outer.AsSpan(0, outer.Length - 1).LastIndexOfAny('.', '+');
            outer = outer[..(previousSeparator + 1)];
        }

        prefixes.Insert(segments.Count == 1 ? prefixes.Count : 0, "");
        prefixes.AddRange(ImplicitNamespaces);
        foreach (var prefix in prefixes)
        {
            for (var split = prefix.EndsWith('+') ? 0 : segments.Count - 1; split >= 0; split--)
            {
                var name = string.Join('.', segments.Take(split).Append(string.Join('+', segments.Skip(split))));
                if (_resolver.Find(prefix + name, _scope.Assembly) is { } facts)
                {
                    return facts;
                }
            }
        }

        return null;
    }

    private string Word()
    {
        Take('@');
        var start = _at;
        while (_at < _text.Length && (CSharpWords.IsIdentifierPart(_text[_at]) || _text[_at] == '`'))
        {
            _at++;
        }

        if (_at == start)
        {
            throw Unexpected();
        }

        return _text[start.._at];
    }

    private bool TakeWord(string word)
    {
        Peek();
        var end = _at + word.Length;
        var endsAtSpace = end < _text.Length && char.IsWhiteSpace(_text[end]);
        if (!endsAtSpace || !_text.AsSpan(_at).StartsWith(word))
        {
            return false;
        }

        _at = end;
        return true;
    }

    private char Peek()
    {
        while (_at < _text.Length && char.IsWhiteSpace(_text[_at]))
        {
            _at++;
        }

        return _at < _text.Length ? _text[_at] : '\0';
    }

    private bool Take(char c)
    {
        if (Peek() != c)
        {
            return false;
        }

        _at++;
        return true;
    }

    private void SkipPast(char c)
    {
        var index = _text.IndexOf(c, _at);
        if (index < 0)
        {
            throw Unexpected();
        }

        _at = index + 1;
    }

    private void Expect(char c)
    {
        if (!Take(c))
        {
            throw Unexpected();
        }
    }

    private FormatException Unexpected() =>
        new(_at < _text.Length ? $"'{_text[_at]}' at position {_at + 1} is unexpected" : "it ends too soon");
}
