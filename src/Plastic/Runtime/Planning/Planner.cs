using Plastic.Abstractions;
using Plastic.Model;
using Plastic.Plans;
using Plastic.Runtime;

namespace Plastic.Planning;

/// <summary>Runs the workers, and holds what they share. Their calls change nothing but the plans.</summary>
internal sealed class Planner(BuilderSettings settings, TypeResolver resolver, IRuntimeTypes runtime)
{
    private readonly Dictionary<TypeFacts, PlasticClass> _classes = [];
    private readonly List<StandInType> _standIns = [];
    private readonly Dictionary<string, MutableComponentModel> _models = [];

    public BuilderSettings Settings { get; } = settings;

    public TypeResolver Resolver { get; } = resolver;

    public IRuntimeTypes Runtime { get; } = runtime;

    /// <summary>Bases before subclasses.</summary>
    public List<ClassPlan> Plans { get; } = [];

    public List<TransformationProblem> Problems { get; } = [];

    public List<TransformationProblem> Warnings { get; } = [];

    /// <summary>Who is making the calls.</summary>
    public Participant Current { get; set; } = new("Plastic", [], null, null, typeof(Planner).Assembly);

    public bool IsLoaded { get; private set; }

    /// <summary>The workers' calls, class by class, in the order made.</summary>
    public List<PlanEntry> Entries =>
        [.. Plans.SelectMany(plan => plan.Calls.Select(call => new PlanEntry(plan.Name, call)))];

    public ClassPlan? PlanOf(TypeFacts type) => _classes.GetValueOrDefault(type)?.Plan;

    public void Run(List<TypeFacts> selected)
    {
        var engine = Current;
        var participants = WorkerOrder.Sort(Settings.Participants);
        participants.Append(engine).ToList().ForEach(participant => Runtime.Use(participant.Assembly));
        var waiting = new HashSet<TypeFacts>(selected);
        foreach (
            var type in selected
                .SelectMany(type => Resolver.Lineage(type.Self).Reverse().Select(Resolver.Require))
                .Where(waiting.Remove)
        )
        {
            var subject = Begin(type);
            TransformationSupport? support = null;
            if (!type.IsStatic && participants.Exists(participant => participant.Worker is not null))
            {
                Attempt(engine, subject, () => support = new TransformationSupport(subject, ModelFor(subject)));
            }

            foreach (var participant in participants)
            {
                if (participant.Transformer is { } transform)
                {
                    Attempt(participant, subject, () => transform(subject));
                }
                else if (support is not null)
                {
                    Attempt(participant, subject, () => participant.Worker!.Transform(subject, support, support.Model));
                }
            }

            support?.Model.MakeReadOnly();
            Finish(subject);
        }
    }

    public PlasticClass Begin(TypeFacts type)
    {
        var transformedBase = Resolver
            .Lineage(type.Self)
            .Skip(1)
            .Select(ancestor => _classes.GetValueOrDefault(Resolver.Require(ancestor)))
            .FirstOrDefault(found => found is not null);
        var subject = _classes[type] = new PlasticClass(
            this,
            new ClassPlan(type, Resolver.MembersOf(type), transformedBase?.Plan),
            transformedBase
        );
        Resolver.IntroducedInterfaces[type] = subject.Plan.Interfaces;
        Plans.Add(subject.Plan);
        return subject;
    }

    public void Attempt(Participant participant, PlasticClass subject, Action work)
    {
        Current = participant;
        try
        {
            work();
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            Problems.Add(
                (subject.Plan.Site with { Worker = participant.Id }).Explain(
                    e,
                    Codes.WorkerThrew,
                    "The worker",
                    "Its stack trace is in the problem's exception."
                )
            );
        }
    }

    public void Finish(PlasticClass subject)
    {
        subject.Lock();
        Problems.AddRange(FieldReplacements.Resolve(subject));
    }

    /// <summary>What woven code needs of the plans: their slots and models.</summary>
    public Dictionary<string, ClassRuntime> Bind(string assembly, ContextDefaults defaults)
    {
        var bound = new Dictionary<string, ClassRuntime>();
        foreach (var plan in Plans.Where(plan => plan.Type.Assembly == assembly))
        {
            bound[plan.Type.Name] = new ClassRuntime(
                plan.Name,
                plan.Slots,
                _models.GetValueOrDefault(TypeResolver.KeyOf(plan.Type.Name, assembly)),
                defaults
            );
        }

        return bound;
    }

    /// <summary>From now on handles and stand-ins work.</summary>
    public void MarkLoaded()
    {
        IsLoaded = true;
        _standIns.ForEach(standIn => standIn.Bind());
    }

    /// <summary>The loaded type, or a stand-in if a part of it is still to be transformed.</summary>
    public Type TypeOf(TypeRef type)
    {
        Type Load() => ReflectedTypes.Build(type, named => Runtime.Load(Resolver.Require(named)));
        if (IsLoaded || ReloadedPart(type) is null)
        {
            return Load();
        }

        _standIns.Add(new StandInType(type, () => IsLoaded ? Load() : null));
        return _standIns[^1];
    }

    /// <summary>The part of a type that is declared in an assembly that is transformed at load time.</summary>
    public TypeFacts? ReloadedPart(TypeRef type) =>
        type.Parts()
            .Where(part => part.Kind == TypeKind.Named)
            .Select(Resolver.Require)
            .FirstOrDefault(facts => Runtime.IsReloaded(facts.Assembly));

    public TypeRef Describe(Type type)
    {
        foreach (var assembly in ReflectedTypes.AssembliesOf(type))
        {
            Runtime.Use(assembly);
        }

        return ReflectedTypes.Describe(type);
    }

    private MutableComponentModel ModelFor(PlasticClass subject)
    {
        IComponentModel? parent = null;
        foreach (var ancestor in Resolver.Lineage(subject.Plan.Type.Self).Skip(1).Select(Resolver.Require))
        {
            parent ??= _models.GetValueOrDefault(TypeResolver.KeyOf(ancestor.Name, ancestor.Assembly));

            // A base that an earlier build made a component has its model in its own assembly.
            if (
                parent is null
                && !_classes.ContainsKey(ancestor)
                && !Runtime.IsReloaded(ancestor.Assembly)
                && ComponentShape.ResourcesFieldOf(subject, ancestor.Self) is not null
            )
            {
                parent = WovenAssemblies.Find(Runtime.Load(ancestor))?.Model;
            }
        }

        var type = subject.Plan.Type;
        return _models[TypeResolver.KeyOf(type.Name, type.Assembly)] = new MutableComponentModel(
            subject.ClassName,
            Settings.Logging.CreateLogger(subject.ClassName),
            parent
        );
    }
}
