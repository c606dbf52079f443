using Plastic.Abstractions;

namespace Plastic.Planning;

/// <summary>One class as a component.</summary>
internal sealed class TransformationSupport : ITransformationSupport
{
    private readonly PlasticClass _subject;
    private Dispatcher? _dispatcher;

    public TransformationSupport(PlasticClass subject, MutableComponentModel model)
    {
        _subject = subject;
        Model = model;
        ResourcesFieldName = ComponentShape.Apply(subject, out var isRoot);
        IsRootTransformation = isRoot;
    }

    public MutableComponentModel Model { get; }

    public bool IsRootTransformation { get; }

    public string ResourcesFieldName { get; }

    public Type ToClass(string typeName) => _subject.Planner.TypeOf(_subject.Finder.Type(typeName, _subject.Plan.Site));

    public void AddEventHandler(
        string eventType,
        int minContextValues,
        string description,
        Action<IComponentInstance, IComponentEvent> handler
    )
    {
        ArgumentNullException.ThrowIfNull(description);
        ArgumentNullException.ThrowIfNull(handler);
        ArgumentOutOfRangeException.ThrowIfNegative(minContextValues);
        _subject.BeginChange();
        Model.AddEventHandler(eventType);
        var dispatch = (PlasticMethod)
            _subject.IntroduceMethod(
                new MethodDescription(
                    "bool",
                    nameof(IComponentInstance.DispatchComponentEvent),
                    typeof(IComponentEvent).FullName!
                )
            );

        // One advice holds all the class's handlers: as separate layers, the last added would run first.
        if (_dispatcher is null)
        {
            _dispatcher = new Dispatcher();
            dispatch.AddAdvice(_dispatcher);
        }

        _dispatcher.Handlers.Add(new EventHandler(eventType, minContextValues, description, handler));
        _subject.Record(nameof(AddEventHandler), dispatch.Facts.ShortText, "", $"{eventType}: {description}", "");
    }

    private sealed record EventHandler(
        string EventType,
        int MinContextValues,
        string Description,
        Action<IComponentInstance, IComponentEvent> Handle
    );

    [System.Diagnostics.StackTraceHidden]
    private sealed class Dispatcher : IMethodAdvice
    {
        public List<EventHandler> Handlers { get; } = [];

        public void Advise(IMethodInvocation invocation)
        {
            invocation.Proceed();
            var componentEvent = invocation.GetParameter<IComponentEvent>(0);
            foreach (var handler in Handlers)
            {
                if (
                    !componentEvent.IsAborted && componentEvent.Matches(handler.EventType, "", handler.MinContextValues)
                )
                {
                    componentEvent.SetMethodDescription(handler.Description);
                    handler.Handle((IComponentInstance)invocation.Instance!, componentEvent);
                    invocation.SetReturnValue(true);
                }
            }
        }
    }
}
