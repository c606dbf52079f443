using Plastic.Abstractions;
using Plastic.Extensibility;

namespace Plastic.Bridge.Adapters;

/// <summary>Chooses the fields that the old API's queries list.</summary>
internal sealed class FieldQueries(IPlasticClass plasticClass, IAdapterSupport? support, Dialect dialect)
{
    public static bool IsPrivateInstance(IPlasticField field) =>
        (field.Modifiers & (Modifiers.Private | Modifiers.Protected | Modifiers.Static)) == Modifiers.Private;

    /// <summary>The instance fields of any visibility.</summary>
    public IEnumerable<IPlasticField> Instance(bool claimedToo) => Offered(plasticClass.AllFields, claimedToo);

    public IEnumerable<IPlasticField> Private(bool claimedToo) => Instance(claimedToo).Where(IsPrivateInstance);

    public IEnumerable<IPlasticField> UnclaimedWithStatic() =>
        Offered(plasticClass.AllFields.Concat(plasticClass.StaticFields), claimedToo: false);

    /// <summary>
    /// The private instance fields that have the attribute. Each other field that has it is reported.
    /// </summary>
    public List<IPlasticField> Annotated<T>(bool claimedToo)
        where T : Attribute
    {
        var fields = Offered(plasticClass.GetFieldsWithAttribute<T>(), claimedToo).ToLookup(IsPrivateInstance);
        foreach (var field in fields[false])
        {
            ReportVisible(field, typeof(T));
        }

        return [.. fields[true]];
    }

    /// <summary>Whether the worker knows of the field at all.</summary>
    public bool IsOffered(IPlasticField field) => !dialect.HidesEventFields || !BelongsToEvent(field);

    private IEnumerable<IPlasticField> Offered(IEnumerable<IPlasticField> fields, bool claimedToo) =>
        fields.Where(field => !field.IsRemoved && (claimedToo || !field.IsClaimed) && IsOffered(field));

    // C# lets no field share the name of an event, other than the one that it makes for that event.
    private bool BelongsToEvent(IPlasticField field)
    {
        var methods = plasticClass.Methods.Concat(plasticClass.StaticMethods);
        return methods.Any(method =>
            method.Description.MethodName == "add_" + field.Name
            && method.Description.ArgumentTypes.SequenceEqual([field.TypeName])
        );
    }

    private void ReportVisible(IPlasticField field, Type attribute)
    {
        var finding = $"The field has [{attribute.Name}] and is not private";
        if (dialect.RefusesVisibleFields)
        {
            var cause = $"{finding}, which {dialect.Name} does not allow.";
            support?.Refuse(BridgeCodes.VisibleField, field.Name, cause, "Make the field private.");
        }
        else
        {
            var remedy = $"Make the field private. To make this an error, add the worker with {Dialect.Option}.";
            support?.Warn(BridgeCodes.SkippedField, field.Name, $"{finding}, so the worker skips it.", remedy);
        }
    }
}
