package infer_test

// walk is a public recording with the roles that its labels stand for. They
// are model-labelled. In a label, ? is the side's letter and | parts labels
// that are equally right.
type walk struct {
	path, static string
	roles        string
}

const (
	plugInGait  = "asis=?ASI psis=?PSI sacrum=SACR thigh_wand=?THI knee=?KNE shank_wand=?TIB ankle=?ANK heel=?HEE toe=?TOE ankle_medial=?MED|?MMA"
	oxford      = plugInGait + " metatarsal_1=?D1M|?D1M0 metatarsal_5=?D5M"
	helenHayes  = "asis=?ASI sacrum=VSAC thigh_wand=?THI knee=?KNE shank_wand=?SHA ankle=?ANK heel=?HEE toe=?TOE|?.TO"
	davis       = "asis=?_asis sacrum=sacrum thigh_wand=?_bar_1 knee=?_knee_1 shank_wand=?_bar_2 ankle=?_mall heel=?_heel metatarsal_5=?_met toe=?_met"
	codamotion  = "asis=?.ASIS psis=?.PSIS knee=?.Knee ankle=?.Ankle heel=?.Heel toe=?.Toe metatarsal_5=?.Toe"
	hybrid      = "asis=?_ASIS sacrum=SACRUM knee=?_KNEE_LAT knee_medial=?_KNEE_MED ankle=?_ANKLE_LAT ankle_medial=?_ANKLE_MED heel=?_HEEL metatarsal_1=?_MT_1 metatarsal_5=?_MT_5"
	noLandmarks = ""
)

var viconWalks = []walk{
	{"btk/pig/PiG_Motion-FlatFoot-Full.c3d", "btk/pig/PiG_Calibration-FlatFoot-Full.c3d", plugInGait},
	{"btk/pig/PiG_Motion-FlatFoot-Hole.c3d", "btk/pig/PiG_Calibration-FlatFoot-Hole.c3d", plugInGait},
	{"btk/pig/PiG_Motion-FlatFoot-One.c3d", "btk/pig/PiG_Calibration-FlatFoot-One.c3d", plugInGait},
	{"btk/others/FunctionalWalk.c3d", "btk/others/FunctionalStatic.c3d", plugInGait},
	{"pycgm/Test_Files/Movement_trial.c3d", "pycgm/Test_Files/Static_trial.c3d", plugInGait},
	{"biomechzoo/HC002D/Straight/HC002D06.c3d", "biomechzoo/HC002D/Static/HC002D02.c3d", oxford},
	{"biomechzoo/HC002D/Turn/HC002D25.c3d", "biomechzoo/HC002D/Static/HC002D02.c3d", oxford},
	{"biomechzoo/HC030A/Straight/HC030A05.c3d", "biomechzoo/HC030A/Static/HC030A01.c3d", oxford},
	{"biomechzoo/HC033A/Straight/HC033A10.c3d", "biomechzoo/HC033A/Static/HC033A01.c3d", oxford},
	{"c3d-parser/RCH/dynamic/RCH.08.c3d", "c3d-parser/RCH/static/RCH.01.c3d", plugInGait},
	{"c3d-parser/Sydney/dynamic/S4-AMGait03.c3d", "c3d-parser/Sydney/static/S4 AM Cal 01.c3d", plugInGait},
	{"c3d-parser/Sydney/dynamic/S4-AMGait04.c3d", "c3d-parser/Sydney/static/S4 AM Cal 01.c3d", plugInGait},
}

// developmentWalks are those on which the rules were worked out, with viconWalks.
var developmentWalks = []walk{
	{"laboratories/rizzoli-short/walk.trc", "", "asis=?IAS psis=?IPS knee=?FLE knee_medial=?FME ankle=?FAL ankle_medial=?TAM heel=?FCC toe=?FM2 metatarsal_5=?FM5"},
	{"laboratories/gait2392/walk.trc", "laboratories/gait2392/static.trc", "asis=?.ASIS sacrum=V.Sacral knee=?.Knee.Lat knee_medial=?.Knee.Med ankle=?.Ankle.Lat ankle_medial=?.Ankle.Med heel=?.Heel toe=?.Toe.Tip metatarsal_1=?.Toe.Med metatarsal_5=?.Toe.Lat"},
	{"laboratories/opencap/walk.trc", "laboratories/opencap/static.trc", "asis=?.ASIS psis=?.PSIS knee=?_knee knee_medial=?_mknee ankle=?_ankle ankle_medial=?_mankle heel=?_calc toe=?_toe metatarsal_5=?_5meta"},
	{"laboratories/uwa/walk.c3d", "", "asis=?ASI psis=?PSI knee=?LFC knee_medial=?MFC ankle=?LMAL ankle_medial=?MMAL heel=?CAL metatarsal_1=?MT1 metatarsal_5=?MT2"},
	{"laboratories/mac-walk1/walk.c3d", "", "asis=?ASI sacrum=VSAC knee=?KNE ankle=?ANK heel=?HEE toe=?.TO"},
	{"laboratories/codamotion/walk.c3d", "", codamotion},
	{"laboratories/type3/walk.c3d", "", "asis=?ASI sacrum=SACR knee=?LKN knee_medial=?MKN ankle=?LMA ankle_medial=?ANK heel=?HEE toe=?TOE"},
	{"laboratories/auckland/walk.c3d", "laboratories/auckland/static.c3d", "asis=?ASI sacrum=SACR knee=?KNE knee_medial=?Med_kn ankle=?ANK ankle_medial=?Med_ank heel=?HEE metatarsal_1=?Med_toe metatarsal_5=?LA_TOE"},
	{"bmc/walk.trc", "", "asis=?.ASIS psis=?.PSIS knee=?.Knee knee_medial=?.Knee.Medial ankle=?.Ankle ankle_medial=?.Ankle.Medial heel=?.Heel toe=?.MT2 metatarsal_1=?.MT1 metatarsal_5=?.MT5"},
	{"btk/c3d.org/sample09/PlugInC3D.c3d", "", plugInGait},
	{"btk/c3d.org/sample28/dynamic.C3D", "btk/c3d.org/sample28/standing.C3D", davis},
	{"c3dio/clusters/Walking_Hybrid_1_1.c3d", "c3dio/clusters/Standing_Hybrid_1.c3d", hybrid},
	{"cerebral-palsy/walk1.c3d", "", plugInGait},
	{"cerebral-palsy/walk3.c3d", "", plugInGait},
	{"cerebral-palsy/walk5.c3d", "", plugInGait},
	{"btk/c3d.org/sample01/Eb015pi.c3d", "", noLandmarks},
	{"btk/c3d.org/sample06/MACsample.c3d", "", noLandmarks},
}

// furtherWalks were kept from the first version of the rules, which was then
// mended on them. They measure nothing unseen.
var furtherWalks = []walk{
	{"laboratories/padova/walk.c3d", "laboratories/padova/static.c3d", "asis=?ASIS psis=?PSIS knee=?LE knee_medial=?ME ankle=?LM ankle_medial=?MM heel=?CA toe=?IIT metatarsal_1=?IMH metatarsal_5=?VMH"},
	{"laboratories/rajagopal/walk.trc", "laboratories/rajagopal/static.trc", "asis=?.ASIS psis=?.PSIS sacrum=S2 knee=?.Knee knee_medial=?.MKnee ankle=?.Ankle ankle_medial=?.MAnkle heel=?.Heel toe=?.Toe metatarsal_5=?.MT5"},
	{"laboratories/dorn-run/walk.trc", "laboratories/dorn-run/static.trc", "asis=?ASI sacrum=SACR knee=?LEPI knee_medial=?MEPI ankle=?LMAL ankle_medial=?MMAL heel=?HEEL toe=?TOE metatarsal_1=?P1MT metatarsal_5=?P5MT"},
	{"laboratories/leuven/walk.trc", "", "asis=?ASI psis=?PSI knee=?KNE knee_medial=?KNE_med ankle=?ANK ankle_medial=?ANK_med heel=* toe=* metatarsal_1=* metatarsal_5=*"},
	{"laboratories/bts-davis/walk.c3d", "", davis},
	{"laboratories/lundberg/walk.c3d", "laboratories/lundberg/static.c3d", "asis=?_asis sacrum=sacrum knee=?_knjntln ankle=?_ankle heel=?_heel toe=?_toe"},
	{"laboratories/cmu-hdm05/walk.c3d", "", "asis=?FWT psis=?BWT knee=?KNE ankle=?ANK heel=?HEE toe=?TOE metatarsal_5=?MT5"},
	{"laboratories/qcmas/walk.c3d", "laboratories/qcmas/static.c3d", plugInGait + "|?MMAL knee_medial=?MKNE"},
	{"btk/c3d.org/sample10/type-2a.c3d", "", helenHayes},
	{"btk/trc/Gait.trc", "", "asis=?.ASIS sacrum=V.Sacral knee=?.Knee knee_medial=?.Knee.Medial ankle=?.Ankle ankle_medial=?.Ankle.Medial heel=?.Heel toe=?.Toe metatarsal_1=?.Foot.Medial metatarsal_5=?.Foot.Lateral"},
	{"btk/others/ADemo1_rewrite_c3d_pc_float.c3d", "", codamotion},
	{"btk/pig/PiG_Motion3_FF.c3d", "btk/pig/PiG_Calibration3_FF.c3d", plugInGait},
	{"c3dio/clusters/Walking_Hybrid_1_2.c3d", "c3dio/clusters/Standing_Hybrid_1.c3d", hybrid},
	{"cerebral-palsy/walk2.c3d", "", plugInGait},
	{"cerebral-palsy/walk4.c3d", "", plugInGait},
	{"kineticstoolkit/gait.c3d", "", plugInGait},
	{"btk/c3d.org/sample04/sub_labels.c3d", "", plugInGait},
	{"btk/c3d.org/sample02/pc_real.c3d", "", noLandmarks},
	{"btk/others/mocap36.c3d", "", noLandmarks},
}
