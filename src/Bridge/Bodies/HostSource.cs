using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Plastic.Bridge.Bodies.Java;
using Plastic.Extensibility;

namespace Plastic.Bridge.Bodies;

/// <summary>
/// Writes the source around one body: a subclass of the real class, with one method.
/// <code>
/// abstract class __Host : Cart {
///     int __Body(int __1) { int __result = __Proceed(); { /* the body */ } return __result; }
/// }
/// </code>
/// </summary>
internal sealed class HostSource(SourceUnit unit, HostClass host)
{
    /// <summary>
    /// A local that is never assigned, and is read after the text of a catch. The compiler reports it if that text can
    /// run off its end.
    /// </summary>
    public const string FallThrough = "__fallThrough";

    private const string Usings =
        "using System; using System.Collections.Generic; using System.Linq; using System.Threading.Tasks; "
        + "using static Plastic.Abstractions.ComponentExtensions;";

    private readonly StringBuilder _source = new();
    private readonly IMethodSymbol _method = host.Method;
    private int _openClasses;

    private string ByRef => _method.RefKind == RefKind.None ? "" : "ref ";

    private string ResultType =>
        (_method.ReturnsByRefReadonly ? "ref readonly " : ByRef) + host.Spell(_method.ReturnType);

    /// <summary>The source before the body, and after it.</summary>
    public (string Before, string After) Around(string body)
    {
        Line($"extern alias {HostClass.OwnAssembly}; {Usings}");
        if (!host.Class.ContainingNamespace.IsGlobalNamespace)
        {
            Line($"namespace {host.Class.ContainingNamespace.ToDisplayString()};");
        }

        OpenClass(host.Class);
        DeclareAliases(body);

        var typeParameters = host.Declare(_method.TypeParameters);
        var constraints = Constraints(_method.TypeParameters);
        var parameters = string.Join(", ", _method.Parameters.Select(Parameter));
        var (before, after) = CodeOfRole(proceed: $"{ByRef}{SourceUnit.ProceedName}{typeParameters}()");
        Line($"private static extern unsafe {ResultType} {SourceUnit.ProceedName}{typeParameters}(){constraints};");
        Line($"private {MethodModifiers()}{ResultType} {unit.Name}{typeParameters}({parameters}){constraints}");
        Line($"{{ {before} {{");
        return (_source.ToString(), $"\n}} {after} }}{new string('}', _openClasses)}");
    }

    private static bool IsStackBound(ITypeSymbol type) =>
        type switch
        {
            IPointerTypeSymbol or IFunctionPointerTypeSymbol => true,
            ITypeParameterSymbol { AllowsRefLikeType: true } => true,
            IArrayTypeSymbol array => IsStackBound(array.ElementType),
            _ => type.IsRefLikeType,
        };

    private static bool IsObsolete(ISymbol symbol) =>
        symbol is not IMethodSymbol { MethodKind: MethodKind.Constructor }
        && symbol.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == nameof(ObsoleteAttribute));

    /// <summary>
    /// Whether C# can write this constraint. An override inherits its constraints with the base class's type arguments
    /// in them, and so may have one such as <c>where T : int</c>.
    /// </summary>
    private static bool CanConstrain(ITypeParameterSymbol parameter, ITypeSymbol type)
    {
        if (type.TypeKind is TypeKind.Interface or TypeKind.TypeParameter)
        {
            return true;
        }

        if (type.TypeKind != TypeKind.Class || type.IsSealed)
        {
            return false;
        }

        return type.SpecialType switch
        {
            SpecialType.System_Object or SpecialType.System_ValueType or SpecialType.System_Array => false,
            SpecialType.System_Enum or SpecialType.System_Delegate or SpecialType.System_MulticastDelegate => true,
            _ => !parameter.HasReferenceTypeConstraint && !parameter.HasValueTypeConstraint,
        };
    }

    private void Line(string text) => _source.Append(text).Append('\n');

    /// <summary>Nests hosts as the real classes are nested, so that the enclosing ones' members are in scope.</summary>
    private void OpenClass(INamedTypeSymbol type)
    {
        if (type.ContainingType is not null)
        {
            OpenClass(type.ContainingType);
        }

        // An obsolete class or method may name other obsolete types.
        if (type.GetMembers().Prepend(type).Any(IsObsolete))
        {
            Line("[global::System.Obsolete]");
        }

        var name = host.HostNameOf(type);
        var baseList = type.TypeKind == TypeKind.Class ? " : " + host.Spell(type) : "";
        Line($"abstract class {name}{host.Declare(type.TypeParameters)}{baseList}{Constraints(type.TypeParameters)}");

        // An extern constructor calls no base constructor.
        Line($"{{ extern {name}();");
        _openClasses++;
    }

    /// <summary>Hides each auto-property that the body mentions behind a field, which stands for its storage.</summary>
    private void DeclareAliases(string body)
    {
        foreach (var (name, storage) in unit.FieldAliases)
        {
            var isMentioned = SyntaxFacts.IsValidIdentifier(name) && body.Contains(name, StringComparison.Ordinal);
            if (isMentioned && host.Class.GetMembers(storage) is [IFieldSymbol field])
            {
                Line($"private new {(field.IsStatic ? "static " : "")}{host.Spell(field.Type)} @{name};");
            }
        }
    }

    private string MethodModifiers()
    {
        var modifiers = _method.IsStatic ? "static " : "";
        if (host.IsAsync)
        {
            return modifiers + "async ";
        }

        // In an unsafe method, what C# cannot prove of the lifetimes of references is only a warning.
        var types = _method.Parameters.Select(parameter => parameter.Type).Append(_method.ReturnType);
        return _method.RefKind != RefKind.None || types.Any(IsStackBound) ? modifiers + "unsafe " : modifiers;
    }

    private string Parameter(IParameterSymbol parameter)
    {
        // Text around a method need not assign an out parameter: the code inside does.
        var isAssignedInside = parameter.RefKind == RefKind.Out && host.Role != SourceRole.Implementation;
        var keyword = HostClass.Keyword(isAssignedInside ? RefKind.Ref : parameter.RefKind);
        return $"{keyword}{host.Spell(parameter.Type)} {Placeholders.Argument(parameter.Ordinal)}";
    }

    /// <summary>The statements that run the rest of the method before or after the body.</summary>
    private (string Before, string After) CodeOfRole(string proceed)
    {
        const string Result = Placeholders.Result;
        var proceedAndReturn = _method.ReturnsVoid ? $"{proceed}; return;" : $"return {proceed};";
        switch (host.Role)
        {
            case SourceRole.Before:
                return ("", proceedAndReturn);
            case SourceRole.After when _method.ReturnsVoid:
                return ($"{proceed}; object {Result} = null;", "");
            case SourceRole.After:
                return ($"{ResultType} {Result} = {proceed};", $"return {ByRef}{Result};");
            case SourceRole.Catch:
                var opening = $"try {{ {proceedAndReturn} }} {CatchClause()} {{ int {FallThrough};";
                return (opening, $"{FallThrough}++; throw; }}");
            default:
                return ("", "");
        }
    }

    private string CatchClause()
    {
        const string Caught = Placeholders.Caught;
        return JavaCatches.PatternOf(host.Java.Options.Caught, host.Java) is { } family
            ? $"catch (global::System.Exception {Caught}) when ({Caught} is {family})"
            : $"catch (global::{unit.Body.ExceptionType} {Caught})";
    }

    private string Constraints(IEnumerable<ITypeParameterSymbol> parameters) =>
        string.Concat(parameters.Select(ConstraintClause));

    private string ConstraintClause(ITypeParameterSymbol parameter)
    {
        var constraints = new List<string>();
        if (parameter.HasReferenceTypeConstraint)
        {
            constraints.Add("class");
        }
        else if (parameter.HasUnmanagedTypeConstraint)
        {
            constraints.Add("unmanaged");
        }
        else if (parameter.HasValueTypeConstraint)
        {
            constraints.Add("struct");
        }

        constraints.AddRange(parameter.ConstraintTypes.Where(type => CanConstrain(parameter, type)).Select(host.Spell));
        if (parameter.HasConstructorConstraint && !parameter.HasValueTypeConstraint)
        {
            constraints.Add("new()");
        }

        if (parameter.AllowsRefLikeType)
        {
            constraints.Add("allows ref struct");
        }

        return constraints.Count == 0 ? "" : $" where {host.Spell(parameter)} : {string.Join(", ", constraints)}";
    }
}
