package labels

import (
	"strings"
	"testing"

	"solidgait/core/trial"
)

func TestLabelsAreReadAsAPersonDoes(t *testing.T) {
	const l, r = trial.Left, trial.Right
	for want, list := range map[Meaning]string{
		{r, ASIS, 0, 0}:              "RASI,R.ASIS,r asis,R_IAS,RIAS,EIAS_D,SIAS_re,SIAS dx,RightASIS,ASIS_R,RFWT,Anna_RASI",
		{l, PSIS, 0, 0}:              "LPSI,L_IPS,EIPS_G,SIPS links,EIPS izq,psisL",
		{0, Sacrum, 0, 0}:            "SACR,V.Sacral,VSAC,Kreuzbein,sacro",
		{r, Knee, 0, 0}:              "RKNE,R.Knee,GENOU_D,Knie_rechts,rodilla derecha,GinocchioDx,r_knjntln,KNEER",
		{l, Knee, 0, 0}:              "LKNE,GENOU_G,liKnie,Rodilla_I,ginocchio_sx,LKN",
		{r, Knee, Lateral, 0}:        "RLEPI,RLFC,RLE,R_FLE,RLKN,RKneeOut,RLEK,genou_L_D,LatKnee_R,LKNEE_R,RLFE,Right lateral femoral epicondyle,Épicondyle ext droit",
		{l, Knee, Lateral, 0}:        "LLEPI,LLFC,LLE,LLKN,L.Knee.Lat,Knie außen links",
		{l, Knee, Medial, 0}:         "L.MKnee,LKNM,LMKNE,LMed_kn,LKNE_med,LMEPI,LMFC,LME,L_FME,LKNEin,M_KNEE_L,Innenknie_L,genou int G,L_mknee,LKNEM",
		{r, Knee, 0, 1}:              "r knee 1",
		{r, Ankle, Lateral, 0}:       "RLMAL,RLM,R_FAL,RLMA,RAnkleOut,Außenknöchel rechts,malléole externe D,maleolo_lat_der",
		{l, Ankle, Lateral, 0}:       "LLMAL,LLM,LLMA,LLANK",
		{l, Ankle, Medial, 0}:        "LMMAL,LMM,L_TAM,LMMA,LMed_ank,L.MAnkle,LANK_med,malleolo mediale sinistro,LMANK",
		{r, Ankle, 0, 0}:             "RANK,r mall,CHEVILLE_D,tobillo_D,caviglia destra,OSG_re",
		{r, Heel, 0, 0}:              "RHEE,RCAL,r_calc,RCA,R_FCC,Ferse_R,TALON_D,talón der,tallone_dx",
		{l, Toe, 0, 0}:               "LTOE,L.TO,Zehe links,orteil_G",
		{r, Metatarsal, 0, 5}:        "RMT5,r_5meta,R_FM5,RVMH,R.Toe.Lat,RToeOut,RLA_TOE,RMFH5,R 5th metatarsal head,R_MT_5",
		{l, Metatarsal, 0, 1}:        "LMT1,LIMH,LFMH,LMed_toe,LToeIn",
		{r, Thigh, 0, 0}:             "RTHI,R.Thigh,Oberschenkel_R,CUISSE_D,muslo der,coscia dx,RightUpperLeg",
		{l, Thigh, 0, 3}:             "LTH3,L_thigh3,LTHI3,L_THIGH_3,cuisse3G",
		{l, Shank, 0, 2}:             "LSK2,L.SH2,LTB2,LTIB2,Unterschenkel li 2",
		{r, Trochanter, 0, 0}:        "RGT,R.GTR,RTROC,RTRC,R_FTC,RGTRO,grand trochanter D",
		{r, ShankLandmark, 0, 0}:     "RTT,RHF,R_TTC,RTUB,r_tubtib",
		{l, Thigh, Front | Lower, 0}: "LTHAD",
	} {
		for label := range strings.SplitSeq(list, ",") {
			if got := Read(label); got != want {
				t.Errorf("%s: got %+v, want %+v", label, got, want)
			}
		}
	}
}

func TestOtherPointsAreNotTakenForLandmarksOfTheLeg(t *testing.T) {
	for label := range strings.SplitSeq("RSHO,LELB,R.MElbow,R_elbow_lat,R.Wrist.Med,LFIN,RFHD,Top.Head,CLAV,RBAK,R humeral epicondyle", ",") {
		if got := Read(label); got.Site != UpperBody {
			t.Errorf("%s: got %+v", label, got)
		}
	}
	for label := range strings.SplitSeq("V_R.Knee_JC,R.HeelGround,MidASIS,LeftHipCenter,R.Toe_Offset,Kniezentrum_L", ",") {
		if got := Read(label); !got.Has(Computed) {
			t.Errorf("%s: got %+v", label, got)
		}
	}
	for label := range strings.SplitSeq("M17,Marker4,*113,C7,T10,x56,m4c4b4e45,,膝,Unlabeled_1042", ",") {
		if got := Read(label); got.Site != Unknown {
			t.Errorf("%s: got %+v", label, got)
		}
	}
}
