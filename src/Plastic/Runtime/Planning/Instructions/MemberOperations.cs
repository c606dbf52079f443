using System.Reflection;
using System.Reflection.Emit;
using Plastic.Model;
using Plastic.Plans;

namespace Plastic.Planning.Instructions;

internal enum CallKind
{
    Any,
    Virtual,
    Interface,
    Special,
    Static,
}

/// <summary>Fields, calls and construction.</summary>
internal sealed class MemberOperations(CodeFrame frame)
{
    private InstructionBody Code => frame.Code;

    private OperandStack Stack => frame.Stack;

    private MemberFinder Finder => frame.Owner.Finder;

    public FieldRef Field(TypeName owner, string name) =>
        Finder.Fields(Named(owner)).FirstOrDefault(found => found.Field.Name == name)
        ?? throw frame.Refuse($"{owner} has no field '{name}'");

    public FieldRef Field(IPlasticField field)
    {
        var plan = (field as PlasticField)?.Plan ?? throw frame.Refuse("the field is not one of Plastic's");
        return new FieldRef(SeenFromHere(plan.Owner), plan.Facts);
    }

    public MethodRef Method(TypeName owner, string name, TypeName[] argumentTypes)
    {
        var type = Named(owner);
        var wanted = Array.ConvertAll(argumentTypes, frame.Type);
        var methods = name == ".ctor" ? Finder.DeclaredMethods(type) : Finder.Methods(type);
        var candidates = methods.Where(found => found.Method.Name == name).ToList();
        var match = candidates.Find(found =>
            found.TypeArguments.Length == 0 && found.ParameterTypes.SequenceEqual(wanted)
        );
        if (match is not null)
        {
            return match;
        }

        var member = name == ".ctor" ? "constructor" : "method " + name;
        var overloads = candidates.Take(8).Select(found => found.Seen.ShortText);
        var hint = candidates.Count == 0 ? "" : $", only {string.Join(", ", overloads)}";
        throw frame.Refuse($"{type} has no {member}({TypeNameWriter.List(wanted)}){hint}");
    }

    public MethodRef Method(MethodInfo method)
    {
        if (method.ContainsGenericParameters)
        {
            throw frame.Refuse($"{method.Name} is generic; pass it with its type arguments");
        }

        return Finder.Method(method, frame.Plan.Site);
    }

    public MethodRef Method(IPlasticMethod method)
    {
        var plan = (method as PlasticMethod)?.Plan ?? throw frame.Refuse("the method is not one of Plastic's");

        // A generic method gets the calling method's type parameters as its type arguments.
        var required = plan.Facts.TypeParameters;
        if (required.Length > 0 && !HaveSameConstraints(required, frame.Method.TypeParameters))
        {
            throw frame.Refuse($"{plan.Facts.ShortText} has other type parameters than this method");
        }

        return plan.Ref with
        {
            Owner = SeenFromHere(plan.Owner),
        };
    }

    public void Get(FieldRef field, bool isStatic, bool intercepted)
    {
        Check(field, isStatic);
        Stack.Take(isStatic ? [] : [InstanceTypeOf(field)], _ => true);
        Access(field, isStatic ? OpCodes.Ldsfld : OpCodes.Ldfld, intercepted);
        Stack.Push(field.Type);
    }

    public void Put(FieldRef field, bool isStatic, bool intercepted)
    {
        Check(field, isStatic);
        var isOwnInstanceField = !isStatic && field.Owner.Name == frame.Owner.Plan.Type.Name;
        if (field.Field.Flags.HasFlag(FieldAttributes.InitOnly) && !isOwnInstanceField)
        {
            throw frame.Refuse($"{field} is readonly");
        }

        Stack.Take(isStatic ? [field.Type] : [InstanceTypeOf(field), field.Type]);
        Access(field, isStatic ? OpCodes.Stsfld : OpCodes.Stfld, intercepted);
    }

    public void Call(MethodRef method, CallKind kind)
    {
        var isInterface = frame.Resolver.Require(method.Owner).IsInterface;
        var facts = method.Method;
        var mistake = kind switch
        {
            _ when facts.IsConstructor => "a constructor; use InvokeConstructor",
            _ when !Finder.CanAccess(method.Owner, (int)facts.Access) => $"not accessible from {frame.Owner.ClassName}",
            _ when facts.IsAbstract && (facts.IsStatic || kind == CallKind.Special) =>
                "abstract, so it cannot be called directly",
            CallKind.Static when !facts.IsStatic => "not static",
            not (CallKind.Static or CallKind.Any) when facts.IsStatic => "static",
            CallKind.Virtual when isInterface => "an interface's; use InvokeInterface",
            CallKind.Interface when !isInterface && !method.Owner.Is("System.Object") =>
                "not an interface's; use InvokeVirtual",
            _ => null,
        };
        if (mistake is not null)
        {
            throw frame.Refuse($"{method} is {mistake}");
        }

        var receiver = facts.IsStatic ? null : Receiver(method);
        var first = receiver is null ? 0 : 1;
        Stack.Take(receiver is null ? method.ParameterTypes : [receiver, .. method.ParameterTypes], i =>
            i < first || facts.Parameters[i - first].RefKind == RefKind.In
        );
        var constrained = receiver is { IsByRef: true } && !method.Owner.IsValueType;
        if (constrained)
        {
            Code.Emit(OpCodes.Constrained, receiver!.Element);
        }

        var isDirect = facts.IsStatic || kind == CallKind.Special || method.Owner.IsValueType;
        Code.Emit(isDirect && !constrained ? OpCodes.Call : OpCodes.Callvirt, method);
        Stack.Push(method.ReturnType);
    }

    public void New(TypeName name)
    {
        var type = Named(name);
        var cannotBeMade =
            type.Kind == TypeKind.Array
            || frame.Resolver.Require(type).IsAbstract
            || frame.Resolver.Derives(type, "System.Delegate");
        if (cannotBeMade)
        {
            throw frame.Refuse($"{type} is abstract, an array or a delegate");
        }

        Stack.Push(new StackValue(type, Raw: new object()));
    }

    public void Construct(MethodRef constructor)
    {
        var raw = Stack.Peek(constructor.Method.Parameters.Length + 1)[0];
        var isRawInstance = raw.Raw is not null && constructor.Owner.Equals(raw.Type);
        if (!isRawInstance || !Finder.CanAccess(constructor.Owner, (int)constructor.Method.Access))
        {
            throw frame.Refuse(
                $"it needs a raw {constructor.Owner} from NewInstance under its arguments, "
                    + "and an accessible constructor"
            );
        }

        Stack.Take(constructor.ParameterTypes, i => constructor.Method.Parameters[i].RefKind == RefKind.In);
        Stack.Drop(1);
        var made = new Spilled(new StackValue(constructor.Owner), Code.AddLocal(constructor.Owner));
        Code.Emit(OpCodes.Newobj, constructor).Emit(OpCodes.Stloc, made.Local);

        // Each copy of the raw value becomes the object.
        if (Array.IndexOf(Stack.Snapshot()!, raw) is >= 0 and var deepest)
        {
            Stack.Reload(Stack.Spill(Stack.Count - deepest).Select(value => value.Value == raw ? made : value));
        }
    }

    public void Throw(TypeName name, string message)
    {
        PlasticMethod.ExceptionType(frame.Owner, name, frame.Plan.Site, frame.Method);
        var type = Named(name);

        // A constructor's only string is not always the message: ArgumentNullException takes a parameter's name.
        var constructors = Finder
            .DeclaredMethods(type)
            .Where(found => found.Method is { IsConstructor: true, Access: MethodAttributes.Public })
            .ToList();
        var constructor = constructors.Find(found =>
            found.Method.Parameters is [{ Name: "message" } only] && only.Type.Equals(TypeRef.String)
        )
            ?? constructors.Find(found => found.ParameterTypes.SequenceEqual([TypeRef.String, TypeRef.Exception]))
            ?? constructors.Find(found => found.ParameterTypes.SequenceEqual([TypeRef.String]));
        if (constructor is null || frame.Resolver.Require(type).IsAbstract)
        {
            throw frame.Refuse($"{type} has no public constructor that takes a message");
        }

        Code.Emit(OpCodes.Ldstr, message);
        if (constructor.Method.Parameters.Length == 2)
        {
            Code.Emit(OpCodes.Ldnull);
        }

        Code.Emit(OpCodes.Newobj, constructor).Emit(OpCodes.Throw);
        Stack.Restore(null);
    }

    private static TypeRef InstanceTypeOf(FieldRef field) =>
        field.Owner.IsValueType ? field.Owner.Wrap(TypeKind.ByRef) : field.Owner;

    private static bool HaveSameConstraints(TypeParameterFacts[] one, TypeParameterFacts[] other) =>
        one.Length == other.Length
        && one.Zip(other)
            .All(pair =>
                pair.First.Flags == pair.Second.Flags && pair.First.Constraints.SequenceEqual(pair.Second.Constraints)
            );

    // A struct or a type parameter is called through its address, so that it needs no box.
    private TypeRef Receiver(MethodRef method)
    {
        var actual = Stack.Peek(method.Method.Parameters.Length + 1)[0].Type;
        actual = actual is { IsByRef: true } ? actual.Element : actual;
        if (method.Owner.IsValueType)
        {
            return method.Owner.Wrap(TypeKind.ByRef);
        }

        if (actual is null or { IsReference: true } or { IsPointer: true } || frame.Resolver.IsRefStruct(actual))
        {
            return method.Owner;
        }

        var parameters =
            actual.Kind == TypeKind.MethodParameter
                ? frame.Method.TypeParameters
                : frame.Owner.Plan.Type.TypeParameters;
        TypeRef[] views = actual.IsParameter ? [actual, .. parameters[actual.Number].Constraints] : [actual];
        return Array.Exists(views, view => frame.Resolver.IsSubtype(view, method.Owner))
            ? actual.Wrap(TypeKind.ByRef)
            : method.Owner;
    }

    private void Check(FieldRef field, bool isStatic)
    {
        if (field.Field.IsConstant)
        {
            throw frame.Refuse($"{field} is a constant; use LoadConstant");
        }

        if (field.Field.IsStatic != isStatic)
        {
            throw frame.Refuse(isStatic ? $"{field} is not static" : $"{field} is static");
        }

        if (!Finder.CanAccess(field.Owner, (int)(field.Field.Flags & FieldAttributes.FieldAccessMask)))
        {
            throw frame.Refuse($"{field} is not accessible from {frame.Owner.ClassName}");
        }
    }

    private void Access(FieldRef field, OpCode code, bool intercepted)
    {
        if (field.Field.Type.Modifiers.Any(modifier => modifier.Type.Is("System.Runtime.CompilerServices.IsVolatile")))
        {
            Code.Emit(OpCodes.Volatile);
        }

        Code.Emit(code, field, intercepted);
    }

    private TypeRef Named(TypeName name)
    {
        var type = frame.Type(name);
        if (type is not { Kind: TypeKind.Named or TypeKind.Array, IsVoid: false })
        {
            throw frame.Refuse($"{name} has no members");
        }

        return type;
    }

    /// <summary>
    /// A class as this code names it. A generic base class has the type arguments that this class gives it.
    /// </summary>
    private TypeRef SeenFromHere(ClassPlan declaring)
    {
        var lineage = frame.Resolver.Lineage(frame.Owner.Plan.Type.Self);
        if (lineage.FirstOrDefault(type => type.Name == declaring.Type.Name) is { } inherited)
        {
            return inherited;
        }

        if (declaring.Type.TypeParameters.Length > 0)
        {
            throw frame.Refuse($"{declaring.Name} is generic; name it with its type arguments");
        }

        return declaring.Type.Self;
    }
}
