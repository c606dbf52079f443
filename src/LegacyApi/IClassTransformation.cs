using Microsoft.Extensions.Logging;
using Plastic.Abstractions;

namespace Plastic.LegacyApi;

/// <summary>
/// A class under transformation, in the old API. Field lists are in ordinal name order; method lists are by name, then
/// most parameters first. No query lists inherited members. An unknown field or method is an
/// <see cref="ArgumentException"/>. Bodies compile when the assembly is finished. The bridge implements this. The
/// members are described for a worker without a dialect; <c>LegacyOptions</c> says what a dialect changes.
/// </summary>
public interface IClassTransformation
{
    /// <summary>The class's full name.</summary>
    string ClassName { get; }

    /// <summary>The class's logger.</summary>
    ILogger Logger { get; }

    /// <summary>The earlier name of <see cref="Logger"/>.</summary>
    ILogger Log { get; }

    /// <summary>Whether the class has no transformed base.</summary>
    bool IsRootTransformation { get; }

    /// <summary>
    /// The protected field of the root class that holds the instance's <see cref="IComponentResources"/>.
    /// </summary>
    string ResourcesFieldName { get; }

    /// <summary>The class's attribute, or an inheritable one of a base; else null.</summary>
    T? GetAnnotation<T>()
        where T : Attribute;

    /// <summary>
    /// The type of that name. At load time a class under transformation gets a stand-in, on which <c>==</c> does not
    /// work.
    /// </summary>
    Type ToClass(string type);

    /// <summary>
    /// A valid identifier, never returned twice, that clashes with nothing declared, added or inherited.
    /// </summary>
    string NewMemberName(string suggested);

    /// <summary>As <see cref="NewMemberName(string)"/>, for the two parts joined with an underscore.</summary>
    string NewMemberName(string prefix, string baseName);

    /// <summary>
    /// The user's private instance fields that are not claimed or removed, and whose name and type the filter accepts.
    /// </summary>
    IReadOnlyList<string> FindFields(Func<string, string, bool> filter);

    /// <summary>The user's private instance fields of that type that are not claimed or removed.</summary>
    IReadOnlyList<string> FindFieldsOfType(string type);

    /// <summary>The user's private instance fields with the attribute that are not claimed or removed.</summary>
    IReadOnlyList<string> FindFieldsWithAnnotation<T>()
        where T : Attribute;

    /// <summary>The user's instance fields of any visibility that are not claimed or removed.</summary>
    IReadOnlyList<string> FindUnclaimedFields();

    /// <summary>Those of <see cref="FindUnclaimedFields"/> that the predicate accepts.</summary>
    IReadOnlyList<ITransformField> MatchFields(Func<ITransformField, bool> predicate);

    /// <summary>The private instance fields with the attribute, claimed or not.</summary>
    IReadOnlyList<ITransformField> MatchFieldsWithAnnotation<T>()
        where T : Attribute;

    /// <summary>The user's unclaimed fields, static and readonly ones too.</summary>
    IReadOnlyList<ITransformField> MatchUnclaimedFields();

    /// <summary>A declared or added field.</summary>
    ITransformField GetField(string fieldName);

    /// <summary>A field's type.</summary>
    string GetFieldType(string fieldName);

    /// <summary>A field's modifiers.</summary>
    Modifiers GetFieldModifiers(string fieldName);

    /// <summary>A field's attribute, or null.</summary>
    T? GetFieldAnnotation<T>(string fieldName)
        where T : Attribute;

    /// <summary>Whether the class has a private instance field of that name.</summary>
    bool IsField(string fieldName);

    /// <summary>Claims a field. The same tag may claim it again; another is an error.</summary>
    void ClaimField(string fieldName, object tag);

    /// <summary>Adds a field, and returns its unique name.</summary>
    string AddField(Modifiers modifiers, string type, string suggestedName);

    /// <summary>Adds a field with a unique name.</summary>
    ITransformField CreateField(Modifiers modifiers, string type, string suggestedName);

    /// <summary>
    /// Adds a protected field that holds the value, and returns its name. The same type and an equal value give the
    /// same name again, also in a subclass.
    /// </summary>
    string AddInjectedField(Type type, string suggestedName, object value);

    /// <summary>Adds a protected field whose value the provider makes from each instance's resources.</summary>
    ITransformField AddIndirectInjectedField<T>(Type type, string suggestedName, IComponentValueProvider<T> provider);

    /// <summary>Sets a field at construction. A write by the user's code then throws.</summary>
    void InjectField(string fieldName, object value);

    /// <summary>Makes a write by the user's code throw. The field's initialiser still sets it.</summary>
    void MakeReadOnly(string fieldName);

    /// <summary>Turns reads of the field into calls of a method, which may be added later.</summary>
    void ReplaceReadAccess(string fieldName, string methodName);

    /// <summary>Turns writes to the field into calls of a method with the value, which may be added later.</summary>
    void ReplaceWriteAccess(string fieldName, string methodName);

    /// <summary>Takes the field out of the class. An access that is left over stops the transformation.</summary>
    void RemoveField(string fieldName);

    /// <summary>The methods that the filter accepts, static and added ones included.</summary>
    IReadOnlyList<TransformMethodSignature> FindMethods(Func<TransformMethodSignature, bool> filter);

    /// <summary>The methods that have the attribute.</summary>
    IReadOnlyList<TransformMethodSignature> FindMethodsWithAnnotation<T>()
        where T : Attribute;

    /// <summary>The methods that the predicate accepts, static and added ones included.</summary>
    IReadOnlyList<ITransformMethod> MatchMethods(Func<ITransformMethod, bool> predicate);

    /// <summary>The methods that have the attribute.</summary>
    IReadOnlyList<ITransformMethod> MatchMethodsWithAnnotation<T>()
        where T : Attribute;

    /// <summary>A method's attribute, or null.</summary>
    T? GetMethodAnnotation<T>(TransformMethodSignature signature)
        where T : Attribute;

    /// <summary>Whether the class declares the method or was given it.</summary>
    bool IsDeclaredMethod(TransformMethodSignature signature);

    /// <summary>Whether the method overrides one of a base class.</summary>
    bool IsMethodOverride(TransformMethodSignature signature);

    /// <summary>
    /// Names a method for people: <c>Shop.Cart.Add(int) (at Cart.cs:12)</c>, without the last part if there are no
    /// symbols.
    /// </summary>
    string GetMethodIdentifier(TransformMethodSignature signature);

    /// <summary>
    /// The declared method; else an override of an inherited one that calls the base; else a new one that returns the
    /// default.
    /// </summary>
    ITransformMethod GetOrCreateMethod(TransformMethodSignature signature);

    /// <summary>
    /// Adds an interface, with stubs for what the class lacks. Nothing happens if it is implemented already.
    /// </summary>
    void AddImplementedInterface(Type interfaceType);

    /// <summary>
    /// Adds a method that sees raw fields; a null body returns the default. It replaces a declared one, dropping that
    /// one's prefixes, suffixes and catches but keeping its advice and attributes.
    /// </summary>
    void AddMethod(TransformMethodSignature signature, string? methodBody);

    /// <summary>Adds a method whose field accesses are replaced. It is an error if the method is declared.</summary>
    void AddTransformedMethod(TransformMethodSignature signature, string? methodBody);

    /// <summary>
    /// Moves the method as it stands to a new name, and puts the body, which may call it, in its place.
    /// </summary>
    void ReplaceMethod(TransformMethodSignature signature, string newMethodName, string methodBody);

    /// <summary>
    /// Runs text after each normal return. It may read or set <c>$_</c>, or return, and sees raw fields.
    /// </summary>
    void ExtendMethod(TransformMethodSignature signature, string methodBody);

    /// <summary>As <see cref="ExtendMethod"/>, but its field accesses are replaced.</summary>
    void ExtendExistingMethod(TransformMethodSignature signature, string methodBody);

    /// <summary>Runs text first. It may set arguments, or return.</summary>
    void PrefixMethod(TransformMethodSignature signature, string methodBody);

    /// <summary>Handles an exception of that type, as <c>$e</c>. The text must return or throw.</summary>
    void AddCatch(TransformMethodSignature signature, string exceptionType, string body);

    /// <summary>
    /// Runs statements once per object, after the base constructor and the initialisers, and before the rest of the
    /// user's constructor.
    /// </summary>
    void ExtendConstructor(string statement);

    /// <summary>Adds around advice. It wraps every prefix, suffix and catch; the first added is outermost.</summary>
    void Advise(TransformMethodSignature signature, IComponentMethodAdvice advice);

    /// <summary>
    /// Records an event in the model, and handles it after the handlers of the base class and earlier ones.
    /// </summary>
    void AddComponentEventHandler(
        string eventType,
        int minContextValues,
        string methodDescription,
        IComponentEventHandler handler
    );
}
