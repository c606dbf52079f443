namespace Plastic.Model;

/// <summary>Reads a type's name, in C# or CLR spelling. A failure is a <see cref="FormatException"/> that gives the cause.</summary>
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
        refKind =
            parser.TakeWord("out") ? RefKind.Out
            : parser.TakeWord("in") ? RefKind.In
            : !parser.TakeWord("ref") ? RefKind.None
            : parser.TakeWord("readonly") ? RefKind.In
            : RefKind.Ref;
        var type = parser.Type(1);
        refKind = refKind == RefKind.None && parser.Take('&') ? RefKind.Ref : refKind;

        // After a comma, a qualified name has the type's assembly.
        var qualified =
            parser.Take(',')
            && text[parser._at..].Split(',')[0].Trim() is var assembly
            && (
                text.Contains("Version=", StringComparison.Ordinal)
                || type.Parts().Any(part => part.Assembly == assembly)
                || assembly is "mscorlib" or "System.Private.CoreLib"
            );
        return !qualified && parser.Peek() != '\0' ? throw parser.Unexpected()
            : refKind == RefKind.None ? type
            : type.Wrap(TypeKind.ByRef);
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

    private TypeRef Type(int depth)
    {
        CheckDepth(depth);
        var type = Take('(') ? Tuple([.. List(depth, ')')]) : Named(depth);
        while (Peek() is '?' or '*' or '[')
        {
            CheckDepth(++depth);
            if (Take('?'))
            {
                var parameter = !type.IsParameter
                    ? null
                    : (type.Kind == TypeKind.MethodParameter ? _methodParameters : _scope.TypeParameters)[type.Number];
                var isStruct =
                    type.IsValueType
                    || parameter?.Flags.HasFlag(
                        System.Reflection.GenericParameterAttributes.NotNullableValueTypeConstraint
                    ) == true;
                type = isStruct && !type.Is("System.Nullable`1") ? TypeRef.Core("Nullable`1", true, type) : type;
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

    private TypeRef Ranks(TypeRef element, int depth)
    {
        CheckDepth(depth);
        if (!Take('['))
        {
            return element.IsVoid ? throw new FormatException("there is no array of void") : element;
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
                _at = _text.IndexOf(']', _at) is >= 0 and var end ? end + 1 : throw Unexpected();
            }
            else if (close == ')' && CSharpWords.IsIdentifierPart(Peek()))
            {
                Word();
            }
        } while (Take(','));
        Expect(close);
        return types.Exists(type => type.IsVoid) ? throw new FormatException("void is no type argument") : types;
    }

    private TypeRef Named(int depth)
    {
        var segments = new List<string>();
        var arguments = new List<TypeRef>();
        Peek();
        _at += _text.AsSpan(_at).StartsWith("global::") ? "global::".Length : 0;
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

        if (arguments.Count == 0 && segments.Exists(segment => segment.Contains('`')) && Take('['))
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
        if (
            arguments.Count == 0
            && (facts.Name == _scope.Name || facts.Name.StartsWith(_scope.Name + "+", StringComparison.Ordinal))
        )
        {
            arguments.AddRange(_scope.Self.Arguments);
        }

        return arguments.Count == facts.TypeParameters.Length
            ? TypeRef.Named(facts.Name, facts.Assembly, facts.IsValueType, [.. arguments])
            : throw new FormatException($"{facts.Self} takes {facts.TypeParameters.Length} type arguments");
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
        for (
            var outer = _scope.Name + "+";
            outer.Length > 0;
            outer = outer[..(outer.AsSpan(0, outer.Length - 1).LastIndexOfAny('.', '+') + 1)]
        )
        {
            prefixes.Add(outer);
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

        return _at > start ? _text[start.._at] : throw Unexpected();
    }

    private bool TakeWord(string word)
    {
        Peek();
        var found =
            _text.AsSpan(_at).StartsWith(word)
            && _at + word.Length < _text.Length
            && char.IsWhiteSpace(_text[_at + word.Length]);
        _at += found ? word.Length : 0;
        return found;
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
        var found = Peek() == c;
        _at += found ? 1 : 0;
        return found;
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
