using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Plastic.Extensibility;

namespace Plastic.Bridge.Bodies;

/// <summary>
/// Writes the source around one body: a subclass of the real class, with one method.
/// <code>
/// abstract class __Host : Cart { int __Body(int __1) { int __result = __Proceed(); { /* the body */ } return __result; } }
/// </code>
/// </summary>
internal sealed class HostClass(SourceUnit unit, INamedTypeSymbol target)
{
    /// <summary>A local that is read after a catch's text, so that the compiler says whether the text can run off its end.</summary>
    public const string FallThrough = "__fallThrough";

    /// <summary>The alias of the class's own assembly, whose types win over others of the same name.</summary>
    public const string OwnAssembly = "__own";

    public INamedTypeSymbol Class { get; } = target;

    public IMethodSymbol Method { get; } = (IMethodSymbol)target.GetMembers(unit.TemplateName)[0];

    public SourceRole Role => unit.Body.Role;

    public bool IsAsync { get; set; }

    /// <summary>The host as its own source names it.</summary>
    public string Name => $"__Host{Depth(Class)}{unit.Name}{Declare(Class.TypeParameters)}";

    public static string Keyword(RefKind kind) =>
        kind switch
        {
            RefKind.None => "",
            RefKind.Out => "out ",
            RefKind.Ref => "ref ",
            _ => "in ",
        };

    public string Spell(ITypeSymbol type)
    {
        var parts = type.ToDisplayParts(SymbolDisplayFormat.FullyQualifiedFormat);
        bool StartsOwnType(int i) =>
            parts.Skip(i).Select(part => part.Symbol).OfType<INamedTypeSymbol>().FirstOrDefault() is { } named
            && IsOwn(named);
        return string.Concat(
            parts.Select(
                (part, i) =>
                    part.Kind == SymbolDisplayPartKind.Keyword && part.ToString() == "global" && StartsOwnType(i)
                        ? OwnAssembly
                        : part.ToString()
            )
        );
    }

    public bool IsOwn(ISymbol symbol) =>
        SymbolEqualityComparer.Default.Equals(symbol.ContainingAssembly, Class.ContainingAssembly);

    public bool HasAlias(string name) => unit.FieldAliases.ContainsKey(name);

    /// <summary>The source before the body, and after it.</summary>
    public (string Before, string After) Around(string body)
    {
        var source = new StringBuilder(
            $"extern alias {OwnAssembly}; using System; using System.Collections.Generic; using System.Linq; using System.Threading.Tasks;\n"
        );
        if (!Class.ContainingNamespace.IsGlobalNamespace)
        {
            source.Append("namespace ").Append(Class.ContainingNamespace.ToDisplayString()).Append(";\n");
        }

        var depth = OpenClass(source, Class);
        foreach (
            var (name, storage) in unit.FieldAliases.Where(alias =>
                SyntaxFacts.IsValidIdentifier(alias.Key) && body.Contains(alias.Key, StringComparison.Ordinal)
            )
        )
        {
            if (Class.GetMembers(storage) is [IFieldSymbol field])
            {
                source
                    .Append(field.IsStatic ? "private new static " : "private new ")
                    .Append(Spell(field.Type))
                    .Append(" @")
                    .Append(name)
                    .Append(";\n");
            }
        }

        // In an unsafe method, what C# cannot prove of the lifetimes of references is only a warning.
        var risky =
            !IsAsync
            && (
                Method.RefKind != RefKind.None
                || Method.Parameters.Select(parameter => parameter.Type).Append(Method.ReturnType).Any(IsStackBound)
            );
        var byRef = Method.RefKind == RefKind.None ? "" : "ref ";
        var result = (Method.ReturnsByRefReadonly ? "ref readonly " : byRef) + Spell(Method.ReturnType);
        var (typeParameters, constraints) = (Declare(Method.TypeParameters), Constraints(Method.TypeParameters));

        // Around a method, an out parameter is assigned by the code inside.
        var parameters = Method.Parameters.Select(parameter =>
            $"{Keyword(parameter.RefKind == RefKind.Out && Role != SourceRole.Implementation ? RefKind.Ref : parameter.RefKind)}{Spell(parameter.Type)} {Placeholders.Argument(parameter.Ordinal)}"
        );
        var proceed = $"{byRef}{SourceUnit.ProceedName}{typeParameters}()";
        var proceedAndReturn = Method.ReturnsVoid ? $"{proceed}; return;" : $"return {proceed};";
        var (before, after) = Role switch
        {
            SourceRole.Before => ("", proceedAndReturn),
            SourceRole.After when Method.ReturnsVoid => ($"{proceed}; object {Placeholders.Result} = null;", ""),
            SourceRole.After => (
                $"{result} {Placeholders.Result} = {proceed};",
                $"return {byRef}{Placeholders.Result};"
            ),
            SourceRole.Catch => (
                $"try {{ {proceedAndReturn} }} catch (global::{unit.Body.ExceptionType} {Placeholders.Caught}) {{ int {FallThrough};",
                $"{FallThrough}++; throw; }}"
            ),
            _ => ("", ""),
        };
        var modifiers = $"{(Method.IsStatic ? "static " : "")}{(risky ? "unsafe " : "")}{(IsAsync ? "async " : "")}";
        source
            .Append("private static extern unsafe ")
            .AppendJoin("", result, " ", SourceUnit.ProceedName, typeParameters, "()", constraints, ";\n");
        source.AppendJoin(
            "",
            "private ",
            modifiers,
            result,
            " ",
            unit.Name,
            typeParameters,
            "(",
            string.Join(", ", parameters),
            ")",
            constraints,
            "\n{ ",
            before,
            " {\n"
        );
        return (source.ToString(), $"\n}} {after} }}{new string('}', depth)}");
    }

    private static int Depth(INamedTypeSymbol type) => type.ContainingType is null ? 0 : Depth(type.ContainingType) + 1;

    private static bool IsStackBound(ITypeSymbol type) =>
        type
            is IPointerTypeSymbol
                or IFunctionPointerTypeSymbol
                or { IsRefLikeType: true }
                or ITypeParameterSymbol { AllowsRefLikeType: true }
        || (type is IArrayTypeSymbol array && IsStackBound(array.ElementType));

    private string Declare(IReadOnlyList<ITypeParameterSymbol> parameters) =>
        parameters.Count == 0 ? "" : $"<{string.Join(", ", parameters.Select(Spell))}>";

    // An override inherits constraints with its base class's type arguments in them, whatever those are.
    private static bool CanConstrain(ITypeParameterSymbol parameter, ITypeSymbol type) =>
        type.TypeKind is TypeKind.Interface or TypeKind.TypeParameter
        || (
            type
                is {
                    TypeKind: TypeKind.Class,
                    IsSealed: false,
                    SpecialType: not (
                        SpecialType.System_Object
                        or SpecialType.System_ValueType
                        or SpecialType.System_Array
                    )
                }
            && (
                type.SpecialType
                    is SpecialType.System_Enum
                        or SpecialType.System_Delegate
                        or SpecialType.System_MulticastDelegate
                || !(parameter.HasReferenceTypeConstraint || parameter.HasValueTypeConstraint)
            )
        );

    private string Constraints(IEnumerable<ITypeParameterSymbol> parameters) =>
        string.Concat(
            parameters.Select(parameter =>
            {
                string?[] all =
                [
                    parameter.HasReferenceTypeConstraint ? "class"
                    : parameter.HasUnmanagedTypeConstraint ? "unmanaged"
                    : parameter.HasValueTypeConstraint ? "struct"
                    : null,
                    .. parameter.ConstraintTypes.Where(type => CanConstrain(parameter, type)).Select(Spell),
                    parameter.HasConstructorConstraint && !parameter.HasValueTypeConstraint ? "new()" : null,
                    parameter.AllowsRefLikeType ? "allows ref struct" : null,
                ];
                return string.Join(", ", all.OfType<string>()) is { Length: > 0 } list
                    ? $" where {Spell(parameter)} : {list}"
                    : "";
            })
        );

    /// <summary>Nests hosts as the real classes are nested, so that the enclosing ones' members are in scope. Returns how many it opened.</summary>
    private int OpenClass(StringBuilder source, INamedTypeSymbol type)
    {
        var depth = type.ContainingType is null ? 0 : OpenClass(source, type.ContainingType);
        var name = $"__Host{depth}{unit.Name}";

        // An obsolete class or method may name other obsolete types.
        var isObsolete = type.GetMembers()
            .Prepend(type)
            .Any(symbol =>
                symbol is not IMethodSymbol { MethodKind: MethodKind.Constructor }
                && symbol.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == nameof(ObsoleteAttribute))
            );
        source.AppendJoin(
            "",
            isObsolete ? "[global::System.Obsolete] " : "",
            "abstract class ",
            name,
            Declare(type.TypeParameters),
            type.TypeKind == TypeKind.Class ? " : " + Spell(type) : "",
            Constraints(type.TypeParameters)
        );

        // An extern constructor calls no base constructor.
        source.Append(" { extern ").Append(name).Append("();\n");
        return depth + 1;
    }
}
