using Pages.Host;
using Plastic.Abstractions;
using Plastic.LegacyApi;

namespace Pages.Workers.Tapestry51;

/// <summary>Makes a parameter's field read its binding, through a method that is written as text.</summary>
public sealed class ParameterWorker : IComponentClassTransformWorker
{
    /// <inheritdoc />
    public void Transform(IClassTransformation transformation, IMutableComponentModel model)
    {
        foreach (var fieldName in transformation.FindFieldsWithAnnotation(typeof(ParameterAttribute)))
        {
            var name = fieldName.TrimStart('_');
            var type = transformation.GetFieldType(fieldName);
            var reader = transformation.NewMemberName("read", name);
            var resources = transformation.ResourcesFieldName;

            var body = new BodyBuilder();
            body.Begin();
            body.AddLine("if (!%s.isBound(\"%s\")) return %s;", resources, name, fieldName);
            body.AddLine("return ($r) %s.readParameter(\"%s\");", resources, name);
            body.End();

            transformation.AddMethod(
                new TransformMethodSignature(Modifiers.Private, type, reader, null, null),
                body.ToString()
            );
            transformation.ReplaceReadAccess(fieldName, reader);
            transformation.ClaimField(fieldName, "Parameter");
            model.AddParameter(name, false, true, "prop", false);
        }
    }
}
