using System.Reflection;
using System.Reflection.Emit;
using Plastic.Extensibility;
using Plastic.Model;
using Plastic.Planning.Instructions;
using Plastic.Plans;

namespace Plastic.Planning;

/// <summary>Turns a worker's calls on a method into entries of its plan.</summary>
internal sealed class PlasticMethod(PlasticClass owner, MethodPlan plan) : AttributeSet(owner.Planner), IPlasticMethod
{
    private MethodDescription? _description;

    public MethodPlan Plan { get; } = plan;

    public MethodFacts Facts => Plan.Facts;

    /// <summary>False for a method that Plastic adds for its own use, which workers do not see.</summary>
    public bool IsListed { get; set; } = true;

    /// <summary>The interface method whose calls this one hands to a proxy's target.</summary>
    public MethodRef? Proxies { get; set; }

    public IPlasticClass PlasticClass => owner;

    public MethodDescription Description =>
        _description ??= new(
            Facts.ReturnType.ToString(),
            Facts.Name,
            Array.ConvertAll(Facts.Parameters, parameter => parameter.TypeName)
        )
        {
            Modifiers = ModifierFlags.Of(Facts.Flags),
            TypeParameters = Array.ConvertAll(Facts.TypeParameters, parameter => parameter.Name),
            ExceptionTypes = Array.ConvertAll(Facts.Throws, type => type.ToString()),
        };

    public IReadOnlyList<IMethodParameter> Parameters =>
        field ??= [.. Facts.Parameters.Select((_, index) => new Parameter(this, index))];

    public bool IsVoid => Facts.ReturnType.IsVoid;

    public bool IsAbstract => Facts.IsAbstract;

    public bool IsOverride => Facts.IsOverride;

    public bool ReturnsTask =>
        Facts.ReturnType.Name
            is "System.Threading.Tasks.Task"
                or "System.Threading.Tasks.Task`1"
                or "System.Threading.Tasks.ValueTask"
                or "System.Threading.Tasks.ValueTask`1";

    public bool ReturnsStream =>
        Facts.ReturnType.Name
            is "System.Collections.Generic.IEnumerable`1"
                or "System.Collections.Generic.IAsyncEnumerable`1";

    public string MethodIdentifier => field ??= $"{owner.ClassName}.{Facts.ShortText}";

    public SourceLocation? Location => Facts.Location;

    public bool CanAdvise => CannotAdviseReason is null;

    public string? CannotAdviseReason =>
        Facts.Obstacle ?? (Plan.Body is null ? "The method is abstract, so it has no body." : null);

    public static TypeRef ExceptionType(PlasticClass owner, TypeName name, ProblemSite site, MethodFacts? method)
    {
        var type = owner.Finder.Type(name, site, method);
        if (type.Kind != TypeKind.Named || !owner.Planner.Resolver.Derives(type, "System.Exception"))
        {
            throw site.Argument(
                Codes.WrongType,
                $"{name} is not an exception type.",
                "Name System.Exception or a subclass."
            );
        }

        return type;
    }

    public IPlasticMethod AddAdvice(IMethodAdvice advice) =>
        Advise(advice, nameof(AddAdvice), Facts.IsConstructor ? AdviceKind.Constructor : AdviceKind.Plain);

    public IPlasticMethod AddAsyncAdvice(IAsyncMethodAdvice advice) =>
        Advise(advice, nameof(AddAsyncAdvice), AdviceKind.Async);

    public IPlasticMethod AddStreamAdvice(IStreamAdvice advice) =>
        Advise(advice, nameof(AddStreamAdvice), AdviceKind.Stream);

    public IPlasticMethod InsertBefore(Action<IInstructionBuilder> build) => Build(SourceRole.Before, null, build);

    public IPlasticMethod InsertAfter(Action<IInstructionBuilder> build) => Build(SourceRole.After, null, build);

    public IPlasticMethod AddCatch(TypeName exceptionType, Action<IInstructionBuilder> build) =>
        Build(SourceRole.Catch, ExceptionType(owner, exceptionType, Plan.Site, Facts), build);

    public IPlasticMethod ChangeImplementation(Action<IInstructionBuilder> build) =>
        Build(SourceRole.Implementation, null, build);

    public void AddSource(SourceBody body)
    {
        ArgumentNullException.ThrowIfNull(body);
        Begin(body.Role);
        var caught =
            body.Role == SourceRole.Catch ? ExceptionType(owner, body.ExceptionType ?? "", Plan.Site, Facts) : null;
        var code = new SourceCode(body.Catching(caught?.ToString()), Planner.Current.Id);
        Apply(body.Role, caught, code, body.Text, body.Fingerprint);
    }

    public IPlasticMethod MoveImplementation(string newName)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(newName);
        Begin(SourceRole.Before);
        CheckNewName(newName);

        var flags = MethodAttributes.Private | MethodAttributes.HideBySig | (Facts.Flags & MethodAttributes.Static);
        var facts = MethodIntroduction.Blank(Facts, flags) with
        {
            Name = newName,
            ReturnType = Facts.CallableReturnType,
            Location = Location,
        };
        var moved = owner.Add(new MethodPlan(owner.Plan, facts, Plan.Body));
        moved.Plan.Inline.AddRange(Plan.Inline);
        SetBody(MethodIntroduction.Forward(Facts, OpCodes.Call, moved.Plan.Ref));
        Record(nameof(MoveImplementation), newName);
        return moved;
    }

    public IPlasticMethod DelegateTo(IPlasticField field) => DelegateTo(Delegation.To(owner, field));

    public IPlasticMethod DelegateTo(IPlasticMethod method)
    {
        if (ReferenceEquals(method, this))
        {
            throw Plan.Site.Argument(
                Codes.BadMember,
                "A method cannot provide its own delegate.",
                "Pass another method."
            );
        }

        return DelegateTo(Delegation.To(owner, method));
    }

    public IMethodHandle GetHandle()
    {
        RefuseConstructor();
        Plan.HasHandle = true;
        return new MethodHandle(Planner, Plan);
    }

    public void SetBody(Body body)
    {
        Plan.Body = body;
        Plan.Inline.Clear();
        Change(Facts with { Flags = Facts.Flags & ~MethodAttributes.Abstract });
    }

    public void Change(MethodFacts facts)
    {
        Plan.Facts = facts;
        _description = null;
    }

    public override string ToString() => MethodIdentifier;

    protected override IEnumerable<AttributeFacts[]> Levels() => owner.Accessors.Levels(Facts);

    /// <summary>This method, and then each one that it overrides, nearest first.</summary>
    private IEnumerable<MethodFacts> Overridden() =>
        owner.Accessors.Overridden(Facts).Select(found => found.Method).Prepend(Facts);

    private void CheckNewName(string name)
    {
        var isTaken = owner.Names.IsMember(name);
        var isValid = name[0] != '$' && CSharpWords.IsIdentifier(name.Replace('$', '_'));
        if (isTaken || !isValid)
        {
            throw Plan.Site.Argument(
                Codes.BadMember,
                $"The body cannot move to '{name}': that name is {(isTaken ? "taken" : "not valid")}.",
                "Ask the class for a new name."
            );
        }
    }

    private PlasticMethod Advise(object advice, string verb, AdviceKind kind)
    {
        ArgumentNullException.ThrowIfNull(advice);
        owner.BeginChange();
        Refuse(CannotAdviseReason);
        if (kind == AdviceKind.Async && !ReturnsTask)
        {
            throw WrongReturnType("Async advice needs a Task or ValueTask", nameof(ReturnsTask));
        }

        if (kind == AdviceKind.Stream && !ReturnsStream)
        {
            throw WrongReturnType(
                "Stream advice needs an IEnumerable<T> or IAsyncEnumerable<T>",
                nameof(ReturnsStream)
            );
        }

        Plan.Advice.Add(new AroundAdvice(owner.Plan.AddSlot($"{verb} {Plan.Key}", advice), kind));
        Record(verb);
        return this;
    }

    private InvalidOperationException WrongReturnType(string need, string test) =>
        Plan.Site.Invalid(
            Codes.CannotChangeMethod,
            $"{need}, and the method returns {Facts.ReturnType}.",
            $"Check {test}, and use AddAdvice for the others."
        );

    private PlasticMethod DelegateTo(Delegation target)
    {
        Begin(SourceRole.Implementation);

        // An explicit implementation has its interface's name in front of its own.
        var simpleName = Facts.Name[(Facts.Name.LastIndexOf('.') + 1)..];
        var signature = Plan.Implements?.Seen ?? Facts with { Name = simpleName };
        SetBody(target.Body(Facts, target.Find(signature, Plan.Implements, Plan.Site)));
        Record(nameof(DelegateTo), target.Name, target.Key);
        return this;
    }

    private PlasticMethod Build(SourceRole role, TypeRef? caught, Action<IInstructionBuilder> build)
    {
        ArgumentNullException.ThrowIfNull(build);
        Begin(role);
        var frame = new CodeFrame(owner, Plan);
        BodyOutline.Build(frame, role, caught, build);
        Apply(role, caught, frame.Code, "", frame.Transcript.ToString());
        return this;
    }

    private void Apply(SourceRole role, TypeRef? caught, Body code, string detail, string exact)
    {
        if (role == SourceRole.Implementation)
        {
            SetBody(code);
        }
        else
        {
            Plan.Inline.Add(new InlineAdvice(role, code, Planner.Current.Id));
        }

        var verb = role switch
        {
            SourceRole.Before => nameof(InsertBefore),
            SourceRole.After => nameof(InsertAfter),
            SourceRole.Catch => nameof(AddCatch),
            _ => nameof(ChangeImplementation),
        };
        Record(verb, caught is null ? detail : $"{caught} {detail}".TrimEnd(), $"{caught} {exact}");
    }

    /// <summary>Checks that the method can take code in this role now.</summary>
    private void Begin(SourceRole role)
    {
        owner.BeginChange();
        if (role is < SourceRole.Implementation or >= SourceRole.Construction)
        {
            throw Plan.Site.Argument(
                Codes.BadBody,
                $"A method takes no {role} code.",
                "Add construction code to the class."
            );
        }

        // An abstract method can be given a body, though it has none to wrap.
        Refuse(role == SourceRole.Implementation ? Facts.Obstacle : CannotAdviseReason);
        RefuseConstructor();
    }

    private void RefuseConstructor()
    {
        if (Facts.IsConstructor)
        {
            const string Remedy = "Use AddAdvice, or the class's OnConstruct.";
            throw Plan.Site.Invalid(Codes.CannotChangeMethod, "A constructor takes only around advice.", Remedy);
        }
    }

    private void Refuse(string? reason)
    {
        if (reason is not null)
        {
            throw Plan.Site.Invalid(
                Codes.CannotChangeMethod,
                reason,
                Planner.Current.IsLegacy
                    ? "Change a method that has a body: skip a signature whose Modifiers have Abstract or Native."
                    : "Check CanAdvise, and change a method that has a body."
            );
        }
    }

    private void Record(string verb, string detail = "", string? exact = null) =>
        owner.Record(verb, Plan.IsIntroduced ? Facts.ShortText : Plan.Key, Plan.Key, detail, exact);

    private sealed class Parameter(PlasticMethod method, int index) : AttributeSet(method.Planner), IMethodParameter
    {
        public int Index => index;

        public string Name => method.Facts.Parameters[index].Name;

        public string TypeName => method.Facts.Parameters[index].TypeName;

        protected override IEnumerable<AttributeFacts[]> Levels() =>
            method.Overridden().Select(found => found.Parameters[index].Attributes);
    }
}
