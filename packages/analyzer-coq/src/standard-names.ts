// The names in the standard library of Coq 8.13 and of Rocq 9.

export const DIRECTORIES = `
  Abstract Arith Array BinNums Binary Bool Cauchy Classes Compat Cyclic FSets Floats Init Int31
  Int63 Integer Lists Logic MSets NArith NatInt NatPairs Natural Numbers PArith Peano Program
  QArith Reals Relations Setoids Sets Sorting Streams Strings Structures Unicode Vectors
  Wellfounded ZArith ZModulo Zmod btauto derive extraction funind micromega nsatz omega rtauto
  setoid_ring ssr ssrmatching ssrsearch`;

export const MODULES = `
  Adjointification AdmitAxiom Alembert Algebra Algebra_syntax AltBinNotations AltSeries Arith
  ArithProp ArithRing Arith_base ArrayAxioms Ascii Basics Berardi Between BinInt BinIntDef BinList
  BinNat BinNatDef BinNums BinPos BinPosDef BinaryString Binomial Bintree Bits Bool BoolEq
  BoolOrder Bool_nat Btauto Bvector Byte ByteVector CEquivalence CMorphisms CPermutation
  CRelationClasses Cantor CarryType Cauchy_prod ChoiceFacts Classical ClassicalChoice
  ClassicalConstructiveReals ClassicalDedekindReals ClassicalDescription ClassicalEpsilon
  ClassicalFacts ClassicalUniqueChoice Classical_Pred_Type Classical_Prop Classical_sets
  Combinators Compare Compare_dec ConstructiveAbs ConstructiveCauchyAbs ConstructiveCauchyReals
  ConstructiveCauchyRealsMult ConstructiveEpsilon ConstructiveExtra ConstructiveLUB
  ConstructiveLimits ConstructiveMinMax ConstructivePower ConstructiveRcomplete ConstructiveReals
  ConstructiveRealsMorphisms ConstructiveSum Constructive_sets Coq811 Coq812 Coq813 Coq814 Coq818
  Coq819 Coq820 Cos_plus Cos_rel Cpo Cring Cyclic31 Cyclic63 CyclicAxioms Datatypes DecBool
  Decidable DecidableClass DecidableType DecidableTypeEx Decimal DecimalFacts DecimalN DecimalNat
  DecimalPos DecimalQ DecimalR DecimalString DecimalZ DeclConstant DeclConstantZ Derive
  Description Diaconescu DiscrR Disjoint_Union Div2 DoubleType ENsatzTactic Ensembles Env EnvRing
  Epsilon EqNat Eqdep EqdepFacts Eqdep_dec Equalities EqualitiesFacts Equality EquivDec
  Equivalence Euclid Even Exp_prop ExtensionalFunctionRepresentative ExtensionalityFacts
  ExtrHaskellBasic ExtrHaskellNatInt ExtrHaskellNatInteger ExtrHaskellNatNum ExtrHaskellString
  ExtrHaskellZInt ExtrHaskellZInteger ExtrHaskellZNum ExtrOCamlFloats ExtrOCamlInt63
  ExtrOCamlPArray ExtrOCamlPString ExtrOcamlBasic ExtrOcamlBigIntConv ExtrOcamlChar
  ExtrOcamlIntConv ExtrOcamlNatBigInt ExtrOcamlNatInt ExtrOcamlNativeString ExtrOcamlString
  ExtrOcamlZBigInt ExtrOcamlZInt Extraction FMapAVL FMapFacts FMapFullAVL FMapInterface FMapList
  FMapPositive FMapWeakList FMaps FSetAVL FSetBridge FSetCompat FSetDecide FSetEqProperties
  FSetFacts FSetInterface FSetList FSetPositive FSetProperties FSetToFiniteSet FSetWeakList FSets
  Factorial Field Field_tac Field_theory Fin FinFun Finite Finite_sets Finite_sets_facts
  FloatAxioms FloatClass FloatLemmas FloatOps Floats Fourier Fourier_util FunInd
  FunctionalExtensionality GenericMinMax Gt HLevels HLevelsBase Heap HexString Hexadecimal
  HexadecimalFacts HexadecimalN HexadecimalNat HexadecimalPos HexadecimalQ HexadecimalR
  HexadecimalString HexadecimalZ Hurkens IfProp Image Inclusion IndefiniteDescription
  Infinite_sets Init InitialRing Int Int31 Int63 IntDef Integers Integral_domain Integration
  Inverse_Image JMeq Le Lexicographic_Exponentiation Lexicographic_Product Lia List ListDec
  ListDef ListSet ListTactics List_Extension Logic Logic_Type Lqa Lra Lt Ltac MExtraction MSetAVL
  MSetDecide MSetEqProperties MSetFacts MSetGenTree MSetInterface MSetList MSetPositive
  MSetProperties MSetRBT MSetToFiniteSet MSetWeakList MSets MVT Machin Max Mergesort Min Minus
  Morphisms Morphisms_Prop Morphisms_Relations Mult Multiset NAdd NAddOrder NArith NArithRing
  NArith_base NAxioms NBase NBinary NBits NDefOps NDiv NDiv0 NGcd NIso NLcm NLcm0 NLog NMaxMin
  NMulOrder NOrder NParity NPeano NPow NProperties NSqrt NStrongRec NSub NZAdd NZAddOrder NZAxioms
  NZBase NZBits NZCyclic NZDiv NZDomain NZGcd NZLog NZMul NZMulOrder NZOrder NZParity NZPow
  NZProperties NZSqrt NaryFunctions Nat NatDef Ncring Ncring_initial Ncring_polynom Ncring_tac
  Ndec Ndigits Ndist Ndiv_def NewtonInt Ngcd_def Nnat Notations Nsatz NsatzTactic Nsqrt_def
  NumPrelude Number Numeral OctalString Omega OmegaLemmas OmegaPlugin OmegaTactic
  Operators_Properties OrderedRing OrderedType OrderedTypeAlt OrderedTypeEx Orders OrdersAlt
  OrdersEx OrdersFacts OrdersLists OrdersTac PArith PArray POrderedType PSeries_reg PString
  PartSum Partial_Order Peano PeanoNat Peano_dec Permut PermutEq PermutSetoid Permutation Plus
  Pnat PosDef PosExtra Powerset Powerset_Classical_facts Powerset_facts PreOmega Prelude PrimArray
  PrimFloat PrimInt63 PrimString PrimStringAxioms Program ProofIrrelevance ProofIrrelevanceFacts
  PropExtensionality PropExtensionalityFacts PropFacts Psatz QArith QArith_base QExtra QMicromega
  QNsatz QOrderedType Qabs Qcabs Qcanon Qfield Qminmax Qpower Qreals Qreduction Qring Qround RIneq
  RList RMicromega RNsatz ROrderedType R_Ifp R_sqr R_sqrt Ranalysis Ranalysis1 Ranalysis2
  Ranalysis3 Ranalysis4 Ranalysis5 Ranalysis_reg Ratan Raxioms Rbase Rbasic_fun Rcomplete
  Rdefinitions Rderiv RealField Reals Recdef Refl Reflect RelationClasses RelationPairs
  Relation_Definitions Relation_Operators RelationalChoice Relations Relations_1 Relations_1_facts
  Relations_2 Relations_2_facts Relations_3 Relations_3_facts Rfunctions Rgeom RiemannInt
  RiemannInt_SF Ring Ring31 Ring63 RingMicromega Ring_base Ring_polynom Ring_tac Ring_theory
  Rings_Q Rings_R Rings_Z Rlimit Rlogic Rminmax Rpow_def Rpower Rprod Rregisternames Rseries
  Rsigma Rsqrt_def Rtauto Rtopology Rtrigo Rtrigo1 Rtrigo_alt Rtrigo_calc Rtrigo_def Rtrigo_facts
  Rtrigo_fun Rtrigo_reg Runcountable SatDivMod SeqProp SeqSeries SetIsType Setoid SetoidChoice
  SetoidClass SetoidDec SetoidList SetoidPermutation SetoidTactics Sint63 Sint63Axioms Sorted
  Sorting SpecFloat Specif SplitAbsolu SplitRmult Sqrt_reg Stdlib818 StreamMemo Streams StrictProp
  String Subset Sumbool Syntax Tactics Tauto Transitive_Closure Uint63 Uint63Axioms Union Uniset
  Utf8 Utf8_core Utils VarMap Vector VectorDef VectorEq VectorSpec WKL WeakFan Well_Ordering
  Wellfounded Wf WfExtensionality Wf_Z Wf_nat ZAdd ZAddOrder ZArith ZArithRing ZArith_base
  ZArith_dec ZArith_hints ZAxioms ZBase ZBinary ZBits ZCoeff ZDivEucl ZDivFloor ZDivTrunc ZGcd
  ZLcm ZLt ZMaxMin ZMicromega ZModOffset ZModulo ZMul ZMulOrder ZNatPairs ZNsatz ZParity ZPow
  ZProperties ZSgnAbs Zabs Zbitwise Zbool Zcompare Zcomplements Zcong Zdigits Zdiv Zdiv_facts
  Zdivisibility Zerob Zeuclid Zeven Zfloor Zgcd_alt Zhints Zify ZifyBool ZifyClasses
  ZifyComparison ZifyInst ZifyInt63 ZifyN ZifyNat ZifyPow ZifySint63 ZifyUint63 Zmax Zmin Zminmax
  Zmisc Zmod ZmodBase ZmodDef ZmodInv ZmodNsatz Znat Znumtheory Zorder Zpow_alt Zpow_def
  Zpow_facts Zpower Zquot Zstar ZstarBase ZstarDef Ztac Zwf auxiliary ssrbool ssrclasses ssreflect
  ssrfun ssrmatching ssrsearch ssrsetoid ssrunder`;
