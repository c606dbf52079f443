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

    /// <summary>False for plumbing that workers have no reason to see.</summary>
    public bool IsListed { get; set; } = true;

    /// <summary>The interface's method that this one has been made to delegate.</summary>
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

    public string MethodIdentifier => field ??= $"{owner.ClassName}.{Facts.ShortText}";

    public SourceLocation? Location => Facts.Location;

    public bool CanAdvise => CannotAdviseReason is null;

    public string? CannotAdviseReason =>
        Facts.Obstacle ?? (Plan.Body is null ? "The method is abstract, so it has no body." : null);

    public static TypeRef ExceptionType(PlasticClass owner, TypeName name, ProblemSite site, MethodFacts? method) =>
        owner.Finder.Type(name, site, method) is { Kind: TypeKind.Named } type
        && owner.Planner.Resolver.Derives(type, "System.Exception")
            ? type
            : throw site.Argument(
                Codes.WrongType,
                $"{name} is not an exception type.",
                "Name System.Exception or a subclass."
            );

    public IPlasticMethod AddAdvice(IMethodAdvice advice) => Advise(advice, nameof(AddAdvice), isAsync: false);

    public IPlasticMethod AddAsyncAdvice(IAsyncMethodAdvice advice) =>
        Advise(advice, nameof(AddAsyncAdvice), isAsync: true);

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
        var source = new SourceBody(body.Compiler, body.Role, body.Text)
        {
            ExceptionType = caught?.ToString(),
            InterceptsFields = body.InterceptsFields,
        };
        Apply(
            body.Role,
            caught,
            new SourceCode(source, Planner.Current.Id),
            body.Text,
            $"{body.InterceptsFields} {body.Text}"
        );
    }

    public IPlasticMethod MoveImplementation(string newName)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(newName);
        Begin(SourceRole.Before);
        if (owner.Names.IsMember(newName) || newName[0] == '$' || !CSharpWords.IsIdentifier(newName.Replace('$', '_')))
        {
            throw Plan.Site.Argument(
                Codes.BadMember,
                $"The body cannot move to '{newName}': that name is {(owner.Names.IsMember(newName) ? "taken" : "not valid")}.",
                "Ask the class for a new name."
            );
        }

        var facts = MethodIntroduction.Blank(
            Facts,
            MethodAttributes.Private | MethodAttributes.HideBySig | (Facts.Flags & MethodAttributes.Static)
        );
        var moved = owner.Add(
            new MethodPlan(
                owner.Plan,
                facts with
                {
                    Name = newName,
                    ReturnType = facts.CallableReturnType,
                    Location = Location,
                },
                Plan.Body
            )
        );
        moved.Plan.Inline.AddRange(Plan.Inline);
        SetBody(MethodIntroduction.Forward(Facts, OpCodes.Call, moved.Plan.Ref));
        Record(nameof(MoveImplementation), newName);
        return moved;
    }

    public IPlasticMethod DelegateTo(IPlasticField field) => DelegateTo(Delegation.To(owner, field));

    public IPlasticMethod DelegateTo(IPlasticMethod method) =>
        ReferenceEquals(method, this)
            ? throw Plan.Site.Argument(
                Codes.BadMember,
                "A method cannot provide its own delegate.",
                "Pass another method."
            )
            : DelegateTo(Delegation.To(owner, method));

    public IMethodHandle GetHandle() => new MethodHandle(Planner, Plan);

    public void SetBody(Body body)
    {
        Plan.Body = body;
        Plan.Inline.Clear();
        Change(Facts with { Flags = Facts.Flags & ~MethodAttributes.Abstract });
    }

    public void Change(MethodFacts facts) => (Plan.Facts, _description) = (facts, null);

    public override string ToString() => MethodIdentifier;

    protected override IEnumerable<AttributeFacts[]> Levels() => Overridden().Select(method => method.Attributes);

    private IEnumerable<MethodFacts> Overridden()
    {
        yield return Facts;
        foreach (
            var inherited in IsOverride
                ? owner.Finder.InheritedMethods(Facts.Name).Where(found => found.Seen.HasSignatureOf(Facts))
                : []
        )
        {
            yield return inherited.Method;
            if (!inherited.Method.IsOverride)
            {
                yield break;
            }
        }
    }

    private PlasticMethod Advise(object advice, string verb, bool isAsync)
    {
        ArgumentNullException.ThrowIfNull(advice);
        Begin(SourceRole.Before);
        if (isAsync && !ReturnsTask)
        {
            throw Plan.Site.Invalid(
                Codes.CannotChangeMethod,
                $"Async advice needs a Task or ValueTask, and the method returns {Facts.ReturnType}.",
                "Check ReturnsTask, and use AddAdvice for the others."
            );
        }

        Plan.Advice.Add(new AroundAdvice(owner.Plan.AddSlot($"{verb} {Plan.Key}", advice), isAsync));
        Record(verb);
        return this;
    }

    private PlasticMethod DelegateTo(Delegation target)
    {
        Begin(SourceRole.Implementation);
        SetBody(
            target.Body(
                Facts,
                target.Find(
                    Plan.Implements?.Seen ?? Facts with { Name = Facts.Name[(Facts.Name.LastIndexOf('.') + 1)..] },
                    Plan.Implements,
                    Plan.Site
                )
            )
        );
        Record(nameof(DelegateTo), target.Name, target.Key);
        return this;
    }

    private PlasticMethod Build(SourceRole role, TypeRef? caught, Action<IInstructionBuilder> build)
    {
        ArgumentNullException.ThrowIfNull(build);
        Begin(role);
        var frame = new CodeFrame(owner, Plan);
        InstructionBuilder.Build(frame, role, caught, build);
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

        if ((role == SourceRole.Implementation ? Facts.Obstacle : CannotAdviseReason) is { } reason)
        {
            throw Plan.Site.Invalid(
                Codes.CannotChangeMethod,
                reason,
                "Check CanAdvise, and change a method that has a body."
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
