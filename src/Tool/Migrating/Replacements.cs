using Plastic.Bridge;

namespace Plastic.Tool.Migrating;

/// <summary>What takes the place of each member of the legacy API.</summary>
internal static class Replacements
{
    private static readonly Dictionary<string, string> Table = new()
    {
        ["IClassTransformation.ClassName"] = "IPlasticClass.ClassName",
        ["IClassTransformation.Logger"] = "IComponentModel.Logger",
        ["IClassTransformation.Log"] = "IComponentModel.Logger",
        ["IClassTransformation.IsRootTransformation"] = "ITransformationSupport.IsRootTransformation",
        ["IClassTransformation.ResourcesFieldName"] = "ITransformationSupport.ResourcesFieldName",
        ["IClassTransformation.GetAnnotation"] = "IPlasticClass.GetAttribute",
        ["IClassTransformation.ToClass"] = "ITransformationSupport.ToClass",
        ["IClassTransformation.NewMemberName"] = "IPlasticClass.ReserveName",
        ["IClassTransformation.FindFields"] = "IPlasticClass.UnclaimedFields, filtered",
        ["IClassTransformation.FindFieldsOfType"] = "IPlasticClass.UnclaimedFields, filtered",
        ["IClassTransformation.MatchFields"] = "IPlasticClass.UnclaimedFields, filtered",
        ["IClassTransformation.FindFieldsWithAnnotation"] =
            "IPlasticClass.GetFieldsWithAttribute, without the claimed ones",
        ["IClassTransformation.FindUnclaimedFields"] = "IPlasticClass.UnclaimedFields",
        ["IClassTransformation.MatchFieldsWithAnnotation"] = "IPlasticClass.GetFieldsWithAttribute",
        ["IClassTransformation.MatchUnclaimedFields"] = "IPlasticClass.UnclaimedFields and IPlasticClass.StaticFields",
        ["IClassTransformation.GetField"] = "IPlasticClass.AllFields, by name",
        ["IClassTransformation.IsField"] = "IPlasticClass.AllFields, by name",
        ["IClassTransformation.GetFieldType"] = "IPlasticField.TypeName",
        ["IClassTransformation.GetFieldModifiers"] = "IPlasticField.Modifiers",
        ["IClassTransformation.GetFieldAnnotation"] = "IPlasticField.GetAttribute",
        ["IClassTransformation.ClaimField"] = "IPlasticField.Claim",
        ["IClassTransformation.AddField"] = "IPlasticClass.IntroduceField",
        ["IClassTransformation.CreateField"] = "IPlasticClass.IntroduceField",
        ["IClassTransformation.AddInjectedField"] = "IPlasticClass.IntroduceField, then IPlasticField.Inject",
        ["IClassTransformation.AddIndirectInjectedField"] =
            "IPlasticClass.IntroduceField, then IPlasticField.InjectComputed",
        ["IClassTransformation.InjectField"] = "IPlasticField.Inject",
        ["IClassTransformation.MakeReadOnly"] = "IPlasticField.MakeReadOnly",
        ["IClassTransformation.ReplaceReadAccess"] = "IPlasticField.ReplaceReads or IPlasticField.SetConduit",
        ["IClassTransformation.ReplaceWriteAccess"] = "IPlasticField.ReplaceWrites or IPlasticField.SetConduit",
        ["IClassTransformation.RemoveField"] = "IPlasticField.Remove",
        ["IClassTransformation.FindMethods"] = "IPlasticClass.Methods, filtered",
        ["IClassTransformation.MatchMethods"] = "IPlasticClass.Methods, filtered",
        ["IClassTransformation.FindMethodsWithAnnotation"] = "IPlasticClass.GetMethodsWithAttribute",
        ["IClassTransformation.MatchMethodsWithAnnotation"] = "IPlasticClass.GetMethodsWithAttribute",
        ["IClassTransformation.GetMethodAnnotation"] = "IPlasticMethod.GetAttribute",
        ["IClassTransformation.IsDeclaredMethod"] = "IPlasticClass.FindMethod",
        ["IClassTransformation.IsMethodOverride"] = "IPlasticMethod.IsOverride",
        ["IClassTransformation.GetMethodIdentifier"] = "IPlasticMethod.MethodIdentifier and IPlasticMethod.Location",
        ["IClassTransformation.GetOrCreateMethod"] = "IPlasticClass.IntroduceMethod",
        ["IClassTransformation.AddImplementedInterface"] = "IPlasticClass.IntroduceInterface",
        ["IClassTransformation.AddMethod"] = "IPlasticClass.IntroduceMethod, then IPlasticMethod.ChangeImplementation",
        ["IClassTransformation.AddTransformedMethod"] =
            "IPlasticClass.IntroduceMethod, then IPlasticMethod.ChangeImplementation",
        ["IClassTransformation.ReplaceMethod"] =
            "IPlasticMethod.MoveImplementation, then IPlasticMethod.ChangeImplementation",
        ["IClassTransformation.ExtendMethod"] = "IPlasticMethod.InsertAfter or IPlasticMethod.AddAdvice",
        ["IClassTransformation.ExtendExistingMethod"] = "IPlasticMethod.InsertAfter or IPlasticMethod.AddAdvice",
        ["IClassTransformation.PrefixMethod"] = "IPlasticMethod.InsertBefore or IPlasticMethod.AddAdvice",
        ["IClassTransformation.AddCatch"] = "IPlasticMethod.AddCatch",
        ["IClassTransformation.ExtendConstructor"] =
            "IPlasticClass.OnConstruct, which runs after the constructor's body",
        ["IClassTransformation.Advise"] = "IPlasticMethod.AddAdvice",
        ["IClassTransformation.AddComponentEventHandler"] = "ITransformationSupport.AddEventHandler",
        ["AnnotationExtensions.GetAnnotation"] = "IAttributeAccess.GetAttribute",
        ["AnnotationExtensions.GetFieldAnnotation"] = "IPlasticField.GetAttribute",
        ["AnnotationExtensions.GetMethodAnnotation"] = "IPlasticMethod.GetAttribute or IMethodInvocation.GetAttribute",
        ["AnnotationExtensions.GetParameterAnnotation"] = "IMethodParameter.GetAttribute",
        ["AnnotationExtensions.FindFieldsWithAnnotation"] =
            "IPlasticClass.GetFieldsWithAttribute, without the claimed ones",
        ["AnnotationExtensions.MatchFieldsWithAnnotation"] = "IPlasticClass.GetFieldsWithAttribute",
        ["AnnotationExtensions.FindMethodsWithAnnotation"] = "IPlasticClass.GetMethodsWithAttribute",
        ["AnnotationExtensions.MatchMethodsWithAnnotation"] = "IPlasticClass.GetMethodsWithAttribute",
        ["ITransformField.Name"] = "IPlasticField.Name",
        ["ITransformField.Type"] = "IPlasticField.TypeName",
        ["ITransformField.Signature"] = "IPlasticField.GenericSignature",
        ["ITransformField.Modifiers"] = "IPlasticField.Modifiers",
        ["ITransformField.GetAnnotation"] = "IPlasticField.GetAttribute",
        ["ITransformField.Claim"] = "IPlasticField.Claim",
        ["ITransformField.Inject"] = "IPlasticField.Inject",
        ["ITransformField.InjectIndirect"] = "IPlasticField.InjectComputed",
        ["ITransformField.GetAccess"] = "IPlasticField.GetHandle",
        ["ITransformField.ReplaceAccess"] = "IPlasticField.SetConduit or IPlasticField.SetComputedConduit",
        ["ITransformMethod.Signature"] = "IPlasticMethod.Description",
        ["ITransformMethod.Name"] = "MethodDescription.MethodName",
        ["ITransformMethod.MethodIdentifier"] = "IPlasticMethod.MethodIdentifier and IPlasticMethod.Location",
        ["ITransformMethod.IsOverride"] = "IPlasticMethod.IsOverride",
        ["ITransformMethod.GetAnnotation"] = "IPlasticMethod.GetAttribute",
        ["ITransformMethod.GetParameterAnnotation"] = "IMethodParameter.GetAttribute",
        ["ITransformMethod.GetAccess"] = "IPlasticMethod.GetHandle",
        ["ITransformMethod.AddAdvice"] = "IPlasticMethod.AddAdvice",
        ["ITransformMethod.AddOperationBefore"] = "IPlasticMethod.AddAdvice",
        ["ITransformMethod.AddOperationAfter"] = "IPlasticMethod.AddAdvice",
        ["IComponentMethodInvocation.Instance"] = "IMethodInvocation.Instance",
        ["IComponentMethodInvocation.ComponentResources"] = "IInstanceContext.Get, for IComponentResources",
        ["IComponentMethodInvocation.MethodName"] = "IMethodInvocation.Method",
        ["IComponentMethodInvocation.ResultType"] = "IMethodInvocation.Method",
        ["IComponentMethodInvocation.GetParameterType"] = "IMethodInvocation.Method",
        ["IComponentMethodInvocation.ParameterCount"] = "IMethodInvocation.ParameterCount",
        ["IComponentMethodInvocation.GetParameter"] = "MethodCallExtensions.GetParameter",
        ["IComponentMethodInvocation.Override"] = "MethodCallExtensions.SetParameter",
        ["IComponentMethodInvocation.Proceed"] = "IMethodInvocation.Proceed",
        ["IComponentMethodInvocation.Result"] = "IMethodInvocation.ReturnValue",
        ["IComponentMethodInvocation.OverrideResult"] = "MethodCallExtensions.SetReturnValue",
        ["IComponentMethodInvocation.IsFail"] = "IMethodInvocation.DidThrowCheckedException",
        ["IComponentMethodInvocation.GetThrown"] = "IMethodInvocation.GetCheckedException",
        ["IComponentMethodInvocation.OverrideThrown"] = "IMethodInvocation.SetCheckedException",
        ["IComponentMethodInvocation.Rethrow"] = "IMethodInvocation.Rethrow",
        ["IComponentMethodInvocation.GetMethodAnnotation"] = "IMethodInvocation.GetAttribute",
        ["IMethodInvocationResult.ReturnValue"] = "IMethodResult.ReturnValue",
        ["IMethodInvocationResult.IsFail"] = "IMethodResult.DidThrowCheckedException",
        ["IMethodInvocationResult.GetThrown"] = "IMethodResult.GetCheckedException",
        ["IMethodInvocationResult.Rethrow"] = "IMethodResult.Rethrow",
        ["IMethodAccess.Invoke"] = "IMethodHandle.Invoke",
        ["IFieldAccess.Read"] = "IFieldHandle.Get",
        ["IFieldAccess.Write"] = "IFieldHandle.Set",
        ["IFieldValueConduit.Get"] = "IFieldConduit.Get",
        ["IFieldValueConduit.Set"] = "IFieldConduit.Set",
        ["IComponentClassTransformWorker.Transform"] = "IComponentClassTransformWorker2.Transform",
        ["IComponentMethodAdvice.Advise"] = "IMethodAdvice.Advise",
        ["IComponentInstanceOperation.Invoke"] = "IMethodAdvice.Advise",
        ["IComponentEventHandler.HandleEvent"] = "a lambda for ITransformationSupport.AddEventHandler",
        ["IComponentValueProvider.Get"] =
            "a lambda for IPlasticField.InjectComputed or IPlasticField.SetComputedConduit",
        ["TransformMethodSignature.Modifiers"] = "MethodDescription.Modifiers",
        ["TransformMethodSignature.ReturnType"] = "MethodDescription.ReturnType",
        ["TransformMethodSignature.MethodName"] = "MethodDescription.MethodName",
        ["TransformMethodSignature.ParameterTypes"] = "MethodDescription.ArgumentTypes",
        ["TransformMethodSignature.ExceptionTypes"] = "MethodDescription.ExceptionTypes",
        ["TransformMethodSignature.TypeParameters"] = "MethodDescription.TypeParameters",
        ["TransformMethodSignature.MediumDescription"] = "IPlasticMethod.MethodIdentifier",
        ["TransformMethodSignature.CompareTo"] = "the order of IPlasticClass.Methods",
        ["TransformMethodSignature.Equals"] = "MethodDescription.Equals",
        ["TransformMethodSignature.GetHashCode"] = "MethodDescription.GetHashCode",
        ["TransformMethodSignature.ToString"] = "MethodDescription.ToString",
        ["TransformConstants.ContainingPageDidLoadSignature"] =
            "a MethodDescription of IComponentInstance.ContainingPageDidLoad",
        ["TransformConstants.RestoreStateBeforePageAttachSignature"] =
            "a MethodDescription of IComponentInstance.RestoreStateBeforePageAttach",
        ["TransformConstants.ContainingPageDidAttachSignature"] =
            "a MethodDescription of IComponentInstance.ContainingPageDidAttach",
        ["TransformConstants.ContainingPageDidDetachSignature"] =
            "a MethodDescription of IComponentInstance.ContainingPageDidDetach",
        ["TransformConstants.PostRenderCleanupSignature"] =
            "a MethodDescription of IComponentInstance.PostRenderCleanup",
        ["TransformConstants.DispatchComponentEvent"] = "ITransformationSupport.AddEventHandler",
        ["TransformUtils.IsPrimitive"] = "IInstructionBuilder.CastOrUnbox, or a cast in advice",
        ["TransformUtils.GetWrapperTypeName"] = "IInstructionBuilder.CastOrUnbox, or a cast in advice",
        ["TransformUtils.GetUnwrapperMethodName"] = "IInstructionBuilder.CastOrUnbox, or a cast in advice",
        ["TransformUtils.GetDefaultValue"] = "IInstructionBuilder.ReturnDefaultValue, or default in advice",
        ["BodyBuilder.Add"] = "advice in C#, or IInstructionBuilder",
        ["BodyBuilder.AddLine"] = "advice in C#, or IInstructionBuilder",
        ["BodyBuilder.Begin"] = "advice in C#, or IInstructionBuilder",
        ["BodyBuilder.End"] = "advice in C#, or IInstructionBuilder",
        ["BodyBuilder.Clear"] = "advice in C#, or IInstructionBuilder",
        ["BodyBuilder.ToString"] = "advice in C#, or IInstructionBuilder",
        ["new BodyBuilder"] = "advice in C#, or IInstructionBuilder",
        ["new TransformMethodSignature"] = "new MethodDescription",
    };

    /// <summary>The replacement of <c>Type.Member</c> or <c>new Type</c>; null if the API has no such member.</summary>
    public static string? For(string member) => Table.GetValueOrDefault(member);

    /// <summary>The replacement that does what the member did under a dialect.</summary>
    public static string? For(string member, Dialect dialect) =>
        member switch
        {
            "IClassTransformation.FindFields" when dialect.FindsClaimedFields => "IPlasticClass.AllFields, filtered",
            "IClassTransformation.FindFieldsWithAnnotation"
            or "AnnotationExtensions.FindFieldsWithAnnotation" when dialect.FindsClaimedFields =>
                "IPlasticClass.GetFieldsWithAttribute",
            "IClassTransformation.MatchFields" when dialect.MatchesClaimedFields => "IPlasticClass.AllFields, filtered",
            "IClassTransformation.AddComponentEventHandler" when dialect.HandlersAreAdvice =>
                "IMutableComponentModel.AddEventHandler, and IPlasticMethod.AddAdvice on "
                    + "IComponentInstance.DispatchComponentEvent that proceeds first",
            "IComponentEventHandler.HandleEvent" when dialect.HandlersAreAdvice => "IMethodAdvice.Advise",
            "IClassTransformation.GetFieldType"
            or "ITransformField.Type"
            or "TransformMethodSignature.ReturnType"
            or "TransformMethodSignature.ParameterTypes"
            or "TransformMethodSignature.ExceptionTypes" when dialect.GivesJavaTypeNames =>
                $"{For(member)}, which says bool and string",
            "new TransformMethodSignature" when dialect.ReadsJavaMethodNames =>
                $"{For(member)}, with the method's .NET name",
            _ => For(member),
        };
}
