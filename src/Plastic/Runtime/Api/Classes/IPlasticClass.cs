using System.Reflection;
using Plastic.Abstractions;
using Plastic.Extensibility;

namespace Plastic;

/// <summary>
/// A class under transformation. Calls add to a plan, which is woven when every worker has run; from then
/// on each change throws <see cref="InvalidOperationException"/>. Plastic implements this.
/// </summary>
public interface IPlasticClass : IAttributeAccess, ISourceTarget
{
    /// <summary>The full name, as C# source: <c>Shop.Outer.Inner</c>, <c>Shop.Box&lt;T&gt;</c>.</summary>
    string ClassName { get; }

    /// <summary>The name of the direct base class.</summary>
    string BaseClassName { get; }

    /// <summary>The nearest base class that is transformed along with this one, or null.</summary>
    IPlasticClass? TransformedBase { get; }

    /// <summary>The class's modifiers.</summary>
    Modifiers Modifiers { get; }

    /// <summary>
    /// Declared instance fields, in ordinal name order. An auto-property and a captured primary-constructor
    /// parameter count as fields. Inherited and introduced fields do not.
    /// </summary>
    IReadOnlyList<IPlasticField> AllFields { get; }

    /// <summary>Those of <see cref="AllFields"/> that are not claimed.</summary>
    IReadOnlyList<IPlasticField> UnclaimedFields { get; }

    /// <summary>Declared static fields and constants, in ordinal name order.</summary>
    IReadOnlyList<IPlasticField> StaticFields { get; }

    /// <summary>The fields introduced so far, in the order added.</summary>
    IReadOnlyList<IPlasticField> IntroducedFields { get; }

    /// <summary>
    /// Declared instance methods of any visibility, accessors included, by name and then most parameters
    /// first. Constructors, lambdas, local functions and introduced methods are not listed.
    /// </summary>
    IReadOnlyList<IPlasticMethod> Methods { get; }

    /// <summary>Declared static methods, as <see cref="Methods"/>.</summary>
    IReadOnlyList<IPlasticMethod> StaticMethods { get; }

    /// <summary>
    /// The instance constructors, with the most parameters first. Of the changes to a method they take only
    /// <see cref="IPlasticMethod.AddAdvice"/>. That advice must proceed once, and has the instance only afterwards.
    /// </summary>
    IReadOnlyList<IPlasticMethod> Constructors => [];

    /// <summary>The methods introduced so far, in the order added.</summary>
    IReadOnlyList<IPlasticMethod> IntroducedMethods { get; }

    /// <summary>Those of <see cref="AllFields"/> that have the attribute, claimed or not.</summary>
    IReadOnlyList<IPlasticField> GetFieldsWithAttribute<T>()
        where T : Attribute;

    /// <summary>
    /// Those of <see cref="Methods"/> and <see cref="StaticMethods"/> that have the attribute. An accessor has the
    /// attributes of its property, indexer or event, unless that is an auto-property; for those, see
    /// <see cref="PlasticClassExtensions.GetMethodsWithAttribute{T}"/>.
    /// </summary>
    IReadOnlyList<IPlasticMethod> GetMethodsWithAttribute<T>()
        where T : Attribute;

    /// <summary>The declared or introduced method that fits the description, or null.</summary>
    IPlasticMethod? FindMethod(MethodDescription description);

    /// <summary>
    /// The type's name as Plastic gives it, whichever accepted spelling goes in. An unknown type is an error.
    /// </summary>
    string ResolveTypeName(TypeName type);

    /// <summary>A valid identifier that no member here or in a base has, and that is never given out again.</summary>
    string ReserveName(string suggestedName);

    /// <summary>
    /// Adds a private field. The suggested name is kept if it is free here and in every base, and made unique
    /// otherwise.
    /// </summary>
    IPlasticField IntroduceField(string typeName, string suggestedName);

    /// <summary>
    /// Adds a field with the given modifiers, named as by <see cref="IntroduceField(string, string)"/>.
    /// </summary>
    IPlasticField IntroduceField(TypeName type, string suggestedName, Modifiers modifiers = Modifiers.Private);

    /// <summary>
    /// The method of that description. A declared or introduced one is returned; an inherited virtual one gets
    /// an override that calls the base; an inherited one that is not virtual is an error. Any other is added,
    /// returns the default, and is virtual unless private, static or final.
    /// </summary>
    [System.Runtime.CompilerServices.OverloadResolutionPriority(1)]
    IPlasticMethod IntroduceMethod(MethodDescription description);

    /// <summary>As <see cref="IntroduceMethod(MethodDescription)"/>, with the signature of a loaded method.</summary>
    IPlasticMethod IntroduceMethod(MethodInfo method);

    /// <summary>
    /// Adds a private method that returns the default, named as by <see cref="IntroduceField(string, string)"/>.
    /// </summary>
    IPlasticMethod IntroducePrivateMethod(TypeName returnType, string suggestedName, params TypeName[] argumentTypes);

    /// <summary>
    /// As <see cref="IntroducePrivateMethod(TypeName, string, TypeName[])"/>, with the given modifiers.
    /// </summary>
    IPlasticMethod IntroducePrivateMethod(
        Modifiers modifiers,
        TypeName returnType,
        string suggestedName,
        params TypeName[] argumentTypes
    );

    /// <summary>Adds an interface and its bases. Existing methods and default interface methods are kept.</summary>
    /// <returns>The stubs added for what the class lacked, accessors included. They return the default.</returns>
    IReadOnlyList<IPlasticMethod> IntroduceInterface(TypeName interfaceType);

    /// <summary>Introduces an interface and delegates each of its methods to the value of a field.</summary>
    IPlasticClass ProxyInterface(TypeName interfaceType, IPlasticField field);

    /// <summary>
    /// Introduces an interface and delegates each of its methods to what a parameterless method returns at each call.
    /// </summary>
    IPlasticClass ProxyInterface(TypeName interfaceType, IPlasticMethod method);

    /// <summary>
    /// Adds a <c>ToString</c> that returns the text, unless the class or a base other than <see cref="object"/> has
    /// one.
    /// </summary>
    IPlasticClass AddToString(string text);

    /// <summary>Whether the class declares, was given or inherits such a method, with a body.</summary>
    bool IsMethodImplemented(MethodDescription description);

    /// <summary>Whether the class or a base implements the interface, or was given it.</summary>
    bool IsInterfaceImplemented(TypeName interfaceType);

    /// <summary>
    /// Runs a callback with the instance and its context, once per object, when this class's constructor has ended.
    /// </summary>
    IPlasticClass OnConstruct(Action<object, IInstanceContext> callback);
}
