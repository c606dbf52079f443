using Plastic;
using Plastic.Abstractions;
using Shop.Contracts;

namespace Shop.NewWorkers;

/// <summary>
/// Adds accessors for <see cref="PropertyAttribute"/> fields. <see cref="IPlasticField.CreateAccessors"/> is shorter, but it
/// makes a C# property, and callers of the pages depend on the methods.
/// </summary>
public sealed class PropertyWorker : IComponentClassTransformWorker2
{
    /// <inheritdoc />
    public void Transform(IPlasticClass plasticClass, ITransformationSupport support, IMutableComponentModel model)
    {
        foreach (var field in plasticClass.GetFieldsWithAttribute<PropertyAttribute>())
        {
            var name = PropertyNames.Of(field.Name);
            plasticClass
                .IntroduceMethod(new MethodDescription(field.TypeName, "Get" + name))
                .ChangeImplementation(code => code.LoadThis().GetField(field, intercepted: true).ReturnResult());
            plasticClass
                .IntroduceMethod(new MethodDescription("void", "Set" + name, field.TypeName))
                .ChangeImplementation(code =>
                    code.LoadThis().LoadArgument(0).PutField(field, intercepted: true).ReturnResult()
                );
        }
    }
}
