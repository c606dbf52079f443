using System.Diagnostics;
using Plastic.Abstractions;
using Plastic.LegacyApi;

namespace Plastic.Bridge.Adapters;

/// <summary>A Plastic field in the old API.</summary>
internal sealed class LegacyField(IPlasticField plasticField, LegacyClass owner) : ITransformField
{
    public string Name => plasticField.Name;

    public string Type => owner.Spell(plasticField.TypeName);

    public string? Signature => plasticField.GenericSignature;

    public Modifiers Modifiers => plasticField.Modifiers;

    public T? GetAnnotation<T>()
        where T : Attribute => plasticField.GetAttribute<T>();

    public void Claim(object tag)
    {
        if (tag is null || !tag.Equals(plasticField.ClaimTag))
        {
            plasticField.Claim(tag!);
        }
    }

    public void Inject(object value) => plasticField.Inject(value);

    public void InjectIndirect<T>(IComponentValueProvider<T> provider)
    {
        ArgumentNullException.ThrowIfNull(provider);
        plasticField.InjectComputed(context => provider.Get(context.Get<IComponentResources>()));
    }

    public IFieldAccess GetAccess() => new Access(plasticField.GetHandle());

    public void ReplaceAccess(IFieldValueConduit conduit)
    {
        ArgumentNullException.ThrowIfNull(conduit);
        plasticField.SetConduit(new Conduit(_ => conduit));
    }

    public void ReplaceAccess(IComponentValueProvider<IFieldValueConduit> conduitProvider)
    {
        ArgumentNullException.ThrowIfNull(conduitProvider);
        plasticField.SetComputedConduit(context =>
        {
            var conduit = conduitProvider.Get(context.Get<IComponentResources>())
                ?? throw NoConduit("its provider gave null");
            return new Conduit(_ => conduit);
        });
    }

    public void ReplaceAccess(ITransformField conduitField)
    {
        ArgumentNullException.ThrowIfNull(conduitField);
        var holder = conduitField.GetAccess();
        plasticField.SetConduit(
            new Conduit(instance =>
                holder.Read(instance) as IFieldValueConduit
                ?? throw NoConduit($"the field {conduitField.Name} holds none")
            )
        );
    }

    public int CompareTo(ITransformField? other) => string.CompareOrdinal(Name, other?.Name);

    public override string ToString() => $"{plasticField.PlasticClass.ClassName}.{Name}";

    private InvalidOperationException NoConduit(string cause) => new($"The field {this} has no conduit: {cause}.");

    [StackTraceHidden]
    private sealed class Conduit(Func<object, IFieldValueConduit> find) : IFieldConduit<object?>
    {
        public object? Get(object instance, IInstanceContext context) => find(instance).Get();

        public void Set(object instance, IInstanceContext context, object? value) => find(instance).Set(value);
    }

    [StackTraceHidden]
    private sealed class Access(IFieldHandle handle) : IFieldAccess
    {
        public object? Read(object instance) => handle.Get(instance);

        public void Write(object instance, object? value) => handle.Set(instance, value);
    }
}
