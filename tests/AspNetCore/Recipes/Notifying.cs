using System.ComponentModel;
using Plastic;

namespace Recipes;

[AttributeUsage(AttributeTargets.Class)]
public sealed class NotifyAttribute : Attribute;

public sealed class NotifyTransformer : IPlasticClassTransformer
{
    public void Transform(IPlasticClass plasticClass)
    {
        if (!plasticClass.HasAttribute<NotifyAttribute>())
        {
            return;
        }

        var notifier = (FindNotifier(plasticClass.TransformedBase) ?? AddNotifier(plasticClass)).GetHandle();

        // An auto-property counts as a field, under the property's name.
        foreach (var property in plasticClass.UnclaimedFields.Where(found => char.IsUpper(found.Name[0])))
        {
            var storage = property.GetRawHandle();
            property.SetConduit<object?>(
                (instance, _) => storage.Get(instance),
                (instance, _, value) =>
                {
                    if (!Equals(storage.Get(instance), value))
                    {
                        storage.Set(instance, value);
                        ((Notifier)notifier.Get(instance)!).Raise(instance, property.Name);
                    }
                }
            );
        }
    }

    private static IPlasticField? FindNotifier(IPlasticClass? type) =>
        type is null
            ? null
            : type.IntroducedFields.FirstOrDefault(field => field.Name == "_notifier")
                ?? FindNotifier(type.TransformedBase);

    // Each instance gets a notifier, and its PropertyChanged event is the notifier's.
    private static IPlasticField AddNotifier(IPlasticClass type)
    {
        var field = type.IntroduceField(typeof(Notifier), "_notifier").InjectComputed(_ => new Notifier());
        type.ProxyInterface(typeof(INotifyPropertyChanged), field);
        return field;
    }
}

public sealed class Notifier : INotifyPropertyChanged
{
    public event PropertyChangedEventHandler? PropertyChanged;

    public void Raise(object sender, string name) => PropertyChanged?.Invoke(sender, new(name));
}
