using System.Runtime.CompilerServices;
using Plastic.Abstractions;
using Plastic.LegacyApi;
using static Plastic.Compat.Migration.Collaborators;

namespace Plastic.Compat.Migration;

/// <summary>The tables of docs/migration.md. The text of each pair of lambdas is a row there.</summary>
internal sealed class Examples
{
    private readonly TransformMethodSignature signature = new(Modifiers.Public, "int", "Share", ["int"], null);
    private readonly TransformMethodSignature newSignature = new(Modifiers.Public, "int", "Peek", null, null);
    private readonly MethodDescription description = new("int", "Share", "int");
    private readonly MethodDescription newDescription = new("int", "Peek");
    private readonly Doubling conduit = new();
    private readonly DoublingProvider conduitProvider = new();
    private readonly IdLength provider = new();
    private readonly Negating advice = new();
    private readonly Filling operation = new();
    private readonly Filling handler = new();
    private IClassTransformation t;
    private ITransformField oldField;
    private ITransformMethod oldMethod;
    private IComponentMethodInvocation invocation;
    private IPlasticClass c;
    private ITransformationSupport support;
    private IMutableComponentModel model;
    private IPlasticField field;
    private IPlasticMethod method;
    private IMethodInvocation call;

    public IEnumerable<(Type Owner, Example[] Rows)> Tables =>
    [
        (typeof(IClassTransformation), [.. ClassRows(), .. FieldRows(), .. MethodRows()]),
        (typeof(ITransformField), TransformFieldRows()),
        (typeof(ITransformMethod), TransformMethodRows()),
        (typeof(IComponentMethodInvocation), InvocationRows()),
    ];

    public void Begin(IClassTransformation transformation) =>
        (t, oldField, oldMethod) = (transformation, transformation.GetField("_size"), transformation.GetOrCreateMethod(signature));

    public void Begin(IPlasticClass plasticClass, ITransformationSupport transformationSupport, IMutableComponentModel componentModel) =>
        (c, support, model, field, method) = (plasticClass, transformationSupport, componentModel, plasticClass.Field("_size"), plasticClass.Method("Share"));

    public void AdviseOld(Action run) => oldMethod.AddAdvice(new OldAdvice(current =>
    {
        invocation = current;
        run();
    }));

    public void AdviseNew(Action run) => method.AddAdvice(current =>
    {
        call = current;
        run();
    });

    private Example[] ClassRows() =>
    [
        Ask("ClassName", () => t.ClassName, () => c.ClassName, "Guide.Cart"),
        Ask("Logger", () => t.Logger, () => model.Logger, "True", IsOwnLogger),
        Ask("Log", () => t.Log, () => model.Logger, "True", IsOwnLogger),
        Ask("IsRootTransformation", () => t.IsRootTransformation, () => support.IsRootTransformation, "True"),
        Ask("ResourcesFieldName", () => t.ResourcesFieldName, () => support.ResourcesFieldName, "Guide.Cart", (cart, name) => ((IComponentResources)Value(cart, name)).Id),
        Ask("GetAnnotation", () => t.GetAnnotation<MarkAttribute>(), () => c.GetAttribute<MarkAttribute>(), "MarkAttribute"),
        Ask("ToClass", () => t.ToClass("java.lang.String"), () => support.ToClass("string"), "System.String"),
        Ask("NewMemberName", () => t.NewMemberName("total"), () => c.ReserveName("total"), "total"),
        Ask("NewMemberName", () => t.NewMemberName("read", "total"), () => c.ReserveName("read_total"), "read_total"),
        Change("AddImplementedInterface", () => t.AddImplementedInterface(typeof(IDisposable)), () => c.IntroduceInterface(typeof(IDisposable)), "True", cart => cart is IDisposable),
        Change("ExtendConstructor", () => t.ExtendConstructor("Write(5);"), () => c.OnConstruct((cart, _) => ((ICart)cart).Write(5)), "5", cart => cart.Read()),
        Change("AddComponentEventHandler", () => t.AddComponentEventHandler("fill", 0, "Fill", handler), () => support.AddEventHandler("fill", 0, "Fill", handler.HandleEvent), "True, 9", cart => new object[] { ((IComponentInstance)cart).DispatchComponentEvent(new ComponentEvent("fill")), cart.Read() }),
    ];

    private Example[] FieldRows() =>
    [
        Ask("FindFields", () => t.FindFields((name, type) => name != "_size"), () => c.UnclaimedFields.Where(f => f.Name != "_size"), "_label"),
        Ask("FindFieldsOfType", () => t.FindFieldsOfType("int"), () => c.UnclaimedFields.Where(f => f.TypeName == "int"), "_size"),
        Ask("FindFieldsWithAnnotation", () => t.FindFieldsWithAnnotation<MarkAttribute>(), () => c.GetFieldsWithAttribute<MarkAttribute>().Where(f => !f.IsClaimed), "_size"),
        Ask("FindUnclaimedFields", () => t.FindUnclaimedFields(), () => c.UnclaimedFields, "_label, _size"),
        Ask("MatchFields", () => t.MatchFields(f => f.Type == "string"), () => c.UnclaimedFields.Where(f => f.TypeName == "string"), "_label"),
        Ask("MatchFieldsWithAnnotation", () => t.MatchFieldsWithAnnotation<MarkAttribute>(), () => c.GetFieldsWithAttribute<MarkAttribute>(), "_size"),
        Ask("MatchUnclaimedFields", () => t.MatchUnclaimedFields(), () => c.UnclaimedFields.Concat(c.StaticFields.Where(f => !f.IsClaimed)), "_label, _size, s_last"),
        Ask("GetField", () => t.GetField("_size"), () => c.AllFields.Single(f => f.Name == "_size"), "_size"),
        Ask("GetFieldType", () => t.GetFieldType("_size"), () => field.TypeName, "int"),
        Ask("GetFieldModifiers", () => t.GetFieldModifiers("_size"), () => field.Modifiers, "Private"),
        Ask("GetFieldAnnotation", () => t.GetFieldAnnotation<MarkAttribute>("_size"), () => field.GetAttribute<MarkAttribute>(), "MarkAttribute"),
        Ask("IsField", () => t.IsField("_size"), () => c.AllFields.Any(f => f.Name == "_size"), "True"),
        Change("ClaimField", () => t.ClaimField("_size", "tag"), () => field.Claim("tag"), "_label", _ => Unclaimed()),
        Ask("AddField", () => t.AddField(Modifiers.Private, "boolean", "_seen"), () => c.IntroduceField("bool", "_seen").Name, "False", Value),
        Ask("CreateField", () => t.CreateField(Modifiers.Protected, "long", "_sum"), () => c.IntroduceField("long", "_sum", Modifiers.Protected), "0", Value),
        Ask("AddInjectedField", () => t.AddInjectedField(typeof(int), "_limit", 5), () => c.IntroduceField(typeof(int), "_limit", Modifiers.Protected).Inject(5).Name, "5", Value),
        Ask("AddIndirectInjectedField", () => t.AddIndirectInjectedField(typeof(int), "_width", provider), () => c.IntroduceField(typeof(int), "_width", Modifiers.Protected).InjectComputed(x => provider.Get(x.Get<IComponentResources>())), "10", Value),
        Change("InjectField", () => t.InjectField("_size", 5), () => field.Inject(5), "5", cart => cart.Read()),
        Change("MakeReadOnly", () => t.MakeReadOnly("_size"), () => field.MakeReadOnly(), "True", cart => Record.Exception(() => cart.Write(2)).Message.Contains("_size")),
        Change("ReplaceReadAccess", () => t.ReplaceReadAccess("_size", "Seven"), () => field.ReplaceReads("Seven"), "7", cart => cart.Read()),
        Change("ReplaceWriteAccess", () => t.ReplaceWriteAccess("_size", "Keep"), () => field.ReplaceWrites("Keep"), "0, 2", cart => new[] { WriteAndRead(cart), Value(cart, "s_last") }),
        Change("RemoveField", () => t.RemoveField("_label"), () => c.AllFields.Single(f => f.Name == "_label").Remove(), "null", cart => cart.GetType().GetField("_label", Woven.Declared)),
    ];

    private Example[] MethodRows() =>
    [
        Ask("FindMethods", () => t.FindMethods(s => s.ReturnType == "string"), () => c.Methods.Where(m => m.Description.ReturnType == "string"), "ToString"),
        Ask("FindMethodsWithAnnotation", () => t.FindMethodsWithAnnotation<MarkAttribute>(), () => c.GetMethodsWithAttribute<MarkAttribute>(), "Share"),
        Ask("MatchMethods", () => t.MatchMethods(m => m.IsOverride), () => c.Methods.Where(m => m.IsOverride), "ToString"),
        Ask("MatchMethodsWithAnnotation", () => t.MatchMethodsWithAnnotation<MarkAttribute>(), () => c.GetMethodsWithAttribute<MarkAttribute>(), "Share"),
        Ask("GetMethodAnnotation", () => t.GetMethodAnnotation<MarkAttribute>(signature), () => method.GetAttribute<MarkAttribute>(), "MarkAttribute"),
        Ask("IsDeclaredMethod", () => t.IsDeclaredMethod(signature), () => c.FindMethod(description) is not null, "True"),
        Ask("IsMethodOverride", () => t.IsMethodOverride(signature), () => method.IsOverride, "False"),
        Ask("GetMethodIdentifier", () => t.GetMethodIdentifier(signature), () => $"{method.MethodIdentifier} (at {method.Location})", "Guide.Cart.Share(int) (at Fixture.cs:11)"),
        Change("GetOrCreateMethod", () => t.GetOrCreateMethod(newSignature), () => c.IntroduceMethod(newDescription), "0", Peek),
        Change("AddMethod", () => t.AddMethod(newSignature, "return _size;"), () => c.IntroduceMethod(newDescription).ChangeImplementation(b => b.LoadThis().GetField(field).ReturnResult()), "1", Peek),
        Change("AddTransformedMethod", () => t.AddTransformedMethod(newSignature, "return _size;"), () => c.IntroduceMethod(newDescription).ChangeImplementation(b => b.LoadThis().GetField(field, intercepted: true).ReturnResult()), "1", Peek),
        Change("ReplaceMethod", () => t.ReplaceMethod(signature, "Was", "return Was(2);"), () => { var was = method.MoveImplementation("Was"); method.ChangeImplementation(b => b.LoadThis().LoadConstant(2).Invoke(was).ReturnResult()); }, "6", cart => cart.Share(4)),
        Change("ExtendMethod", () => t.ExtendMethod(signature, "$_ += _size;"), () => method.InsertAfter(b => b.LoadThis().GetField(field).Add()), "4", cart => cart.Share(4)),
        Change("ExtendExistingMethod", () => t.ExtendExistingMethod(signature, "$_ += _size;"), () => method.InsertAfter(b => b.LoadThis().GetField(field, intercepted: true).Add()), "4", cart => cart.Share(4)),
        Change("PrefixMethod", () => t.PrefixMethod(signature, "$1 = 6;"), () => method.InsertBefore(b => b.LoadConstant(6).StoreArgument(0)), "2", cart => cart.Share(4)),
        Change("AddCatch", () => t.AddCatch(signature, "System.DivideByZeroException", "return -1;"), () => method.AddCatch(typeof(DivideByZeroException), b => b.Pop().LoadConstant(-1).ReturnResult()), "-1", cart => cart.Share(0)),
        Change("Advise", () => t.Advise(signature, advice), () => method.AddAdvice(advice), "-3", cart => cart.Share(4)),
    ];

    private Example[] TransformFieldRows() =>
    [
        Ask("Name", () => oldField.Name, () => field.Name, "_size"),
        Ask("Type", () => oldField.Type, () => field.TypeName, "int"),
        Ask("Signature", () => oldField.Signature, () => field.GenericSignature, "null"),
        Ask("Modifiers", () => oldField.Modifiers, () => field.Modifiers, "Private"),
        Ask("GetAnnotation", () => oldField.GetAnnotation<MarkAttribute>(), () => field.GetAttribute<MarkAttribute>(), "MarkAttribute"),
        Change("Claim", () => oldField.Claim("tag"), () => field.Claim("tag"), "_label", _ => Unclaimed()),
        Change("Inject", () => oldField.Inject(5), () => field.Inject(5), "5", cart => cart.Read()),
        Change("InjectIndirect", () => oldField.InjectIndirect(provider), () => field.InjectComputed(x => provider.Get(x.Get<IComponentResources>())), "10", cart => cart.Read()),
        Ask("GetAccess", () => oldField.GetAccess(), () => field.GetHandle(), "1", (cart, access) => access is IFieldAccess old ? old.Read(cart) : ((IFieldHandle)access).Get(cart)),
        Change("ReplaceAccess", () => oldField.ReplaceAccess(conduit), () => field.SetConduit(conduit), "4", WriteAndRead),
        Change("ReplaceAccess", () => oldField.ReplaceAccess(conduitProvider), () => field.SetComputedConduit(_ => new Doubling()), "4", WriteAndRead),
        Change("ReplaceAccess", () => oldField.ReplaceAccess(t.AddIndirectInjectedField(typeof(IFieldValueConduit), "_conduit", conduitProvider)), () => field.SetComputedConduit(_ => new Doubling()), "4", WriteAndRead),
    ];

    private Example[] TransformMethodRows() =>
    [
        Ask("Signature", () => oldMethod.Signature, () => method.Description, "Share"),
        Ask("Name", () => oldMethod.Name, () => method.Description.MethodName, "Share"),
        Ask("MethodIdentifier", () => oldMethod.MethodIdentifier, () => $"{method.MethodIdentifier} (at {method.Location})", "Guide.Cart.Share(int) (at Fixture.cs:11)"),
        Ask("IsOverride", () => oldMethod.IsOverride, () => method.IsOverride, "False"),
        Ask("GetAnnotation", () => oldMethod.GetAnnotation<MarkAttribute>(), () => method.GetAttribute<MarkAttribute>(), "MarkAttribute"),
        Ask("GetParameterAnnotation", () => oldMethod.GetParameterAnnotation<MarkAttribute>(0), () => method.Parameters[0].GetAttribute<MarkAttribute>(), "MarkAttribute"),
        Ask("GetAccess", () => oldMethod.GetAccess(), () => method.GetHandle(), "3", (cart, access) => access is IMethodAccess old ? old.Invoke(cart, 4).ReturnValue : ((IMethodHandle)access).Invoke(cart, 4).ReturnValue),
        Change("AddAdvice", () => oldMethod.AddAdvice(advice), () => method.AddAdvice(advice), "-3", cart => cart.Share(4)),
        Change("AddOperationBefore", () => oldMethod.AddOperationBefore(operation), () => method.AddAdvice(call => { operation.Invoke((IComponentInstance)call.Instance); call.Proceed(); }), "3, 9", cart => new[] { cart.Share(4), cart.Read() }),
        Change("AddOperationAfter", () => oldMethod.AddOperationAfter(operation), () => method.AddAdvice(call => operation.Invoke((IComponentInstance)call.Proceed().Instance)), "3, 9", cart => new[] { cart.Share(4), cart.Read() }),
    ];

    // The advice of these rows makes its one call and does not proceed. Each outcome is what that call returned, then how Share(4) ended.
    private Example[] InvocationRows() => Array.ConvertAll(
        [
            Ask("Instance", () => invocation.Instance, () => call.Instance, "cart, 0"),
            Ask("ComponentResources", () => invocation.ComponentResources.Id, () => call.InstanceContext.Get<IComponentResources>().Id, "Guide.Cart, 0"),
            Ask("MethodName", () => invocation.MethodName, () => call.Method.Name, "Share, 0"),
            Ask("ResultType", () => invocation.ResultType, () => call.Method.ReturnType, "System.Int32, 0"),
            Ask("ParameterCount", () => invocation.ParameterCount, () => call.ParameterCount, "1, 0"),
            Ask("GetParameterType", () => invocation.GetParameterType(0), () => call.Method.GetParameters()[0].ParameterType, "System.Int32, 0"),
            Ask("GetParameter", () => invocation.GetParameter(0), () => call.GetParameter<int>(0), "4, 0"),
            Change("Proceed", () => invocation.Proceed(), () => call.Proceed(), "null, 3", null),
            Change("Override", () => { invocation.Override(0, 6); invocation.Proceed(); }, () => { call.SetParameter(0, 6); call.Proceed(); }, "null, 2", null),
            Ask("Result", () => { invocation.Proceed(); return invocation.Result; }, () => call.Proceed().GetReturnValue<int>(), "3, 3"),
            Change("OverrideResult", () => invocation.OverrideResult(8), () => call.SetReturnValue(8), "null, 8", null),
            Ask("IsFail", () => invocation.IsFail, () => call.DidThrowCheckedException, "False, 0"),
            Ask("GetThrown", () => invocation.GetThrown<Exception>(), () => call.GetCheckedException<Exception>(), "null, 0"),
            Change("OverrideThrown", () => invocation.OverrideThrown(new DivideByZeroException()), () => call.SetCheckedException(new DivideByZeroException()), "null, DivideByZeroException", null),
            Change("Rethrow", () => invocation.Rethrow(), () => call.Rethrow(), "null, 0", null),
            Ask("GetMethodAnnotation", () => invocation.GetMethodAnnotation<MarkAttribute>(), () => call.GetAttribute<MarkAttribute>(), "MarkAttribute, 0"),
        ],
        (Example row) => row with { RunsInAdvice = true });

    private object Unclaimed() => (object)t?.FindUnclaimedFields() ?? c.UnclaimedFields;

    private static object IsOwnLogger(ICart cart, object logger) => logger == ((IComponentInstance)cart).ComponentResources.Logger;

    private static object Value(ICart cart, object field) => cart.GetType().GetField(Outcome.Show(field), Woven.Declared).GetValue(cart);

    private static object Peek(ICart cart) => cart.GetType().GetMethod("Peek").Invoke(cart, null);

    private static object WriteAndRead(ICart cart)
    {
        cart.Write(2);
        return cart.Read();
    }

    private static Example Ask(
        string member, Func<object> old, Func<object> plastic, string expected, Func<ICart, object, object> probe = null,
        [CallerArgumentExpression(nameof(old))] string oldText = "", [CallerArgumentExpression(nameof(plastic))] string newText = "") =>
        new(member, oldText, newText, old, plastic, expected) { Probe = probe ?? ((_, returned) => returned) };

    private static Example Change(
        string member, Action old, Action plastic, string expected, Func<ICart, object> probe,
        [CallerArgumentExpression(nameof(old))] string oldText = "", [CallerArgumentExpression(nameof(plastic))] string newText = "") =>
        new(member, oldText, newText, ReturningNull(old), ReturningNull(plastic), expected) { Probe = (cart, _) => probe(cart) };

    private static Func<object> ReturningNull(Action action) => () =>
    {
        action();
        return null;
    };
}
