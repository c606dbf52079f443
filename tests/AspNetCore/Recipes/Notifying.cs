using System.ComponentModel;
using Plastic;

namespace Recipes;

[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class NotifyAttribute : Attribute;

public sealed class NotifyTransformer : IPlasticClassTransformer
{
    public void Transform(IPlasticClass plasticClass)
    {
        if (!plasticClass.HasAttribute<NotifyAttribute>())
        {
            return;
        }

        // Each instance gets a notifier, and its PropertyChanged event is the notifier's.
        var field = plasticClass.IntroduceField(typeof(Notifier), "_notifier").InjectComputed(_ => new Notifier());
        plasticClass.ProxyInterface(typeof(INotifyPropertyChanged), field);
        var notifier = field.GetHandle();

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
}

public sealed class Notifier : INotifyPropertyChanged
{
    public event PropertyChangedEventHandler? PropertyChanged;

    public void Raise(object sender, string name) => PropertyChanged?.Invoke(sender, new(name));
}
