using Plastic.Abstractions;
using Plastic.LegacyApi;

namespace Plastic.Compat.Migration;

/// <summary>The objects that the guide's examples hand over. Each serves both generations.</summary>
internal static class Collaborators
{
    /// <summary>Stores twice what it is given.</summary>
    public sealed class Doubling : IFieldValueConduit, IFieldConduit<object>
    {
        private int _value;

        public object Get() => _value;

        public void Set(object newValue) => _value = 2 * (int)newValue;

        public object Get(object instance, IInstanceContext context) => Get();

        public void Set(object instance, IInstanceContext context, object value) => Set(value);
    }

    /// <summary>Gives each instance a conduit of its own.</summary>
    public sealed class DoublingProvider : IComponentValueProvider<IFieldValueConduit>
    {
        public IFieldValueConduit Get(IComponentResources resources) => new Doubling();
    }

    /// <summary>Gives the length of the component's id.</summary>
    public sealed class IdLength : IComponentValueProvider<int>
    {
        public int Get(IComponentResources resources) => resources.Id.Length;
    }

    /// <summary>Negates the result.</summary>
    public sealed class Negating : IComponentMethodAdvice, IMethodAdvice
    {
        public void Advise(IComponentMethodInvocation invocation)
        {
            invocation.Proceed();
            invocation.OverrideResult(-(int)invocation.Result);
        }

        public void Advise(IMethodInvocation invocation) =>
            invocation.SetReturnValue(-invocation.Proceed().GetReturnValue<int>());
    }

    /// <summary>Sets the cart's size to 9.</summary>
    public sealed class Filling : IComponentInstanceOperation, IComponentEventHandler
    {
        public void Invoke(IComponentInstance instance) => ((ICart)instance).Write(9);

        public void HandleEvent(IComponentInstance instance, IComponentEvent componentEvent) => Invoke(instance);
    }
}
