package schema

// Spread describes one variable over participants.
type Spread struct {
	Variable string `col:"variable" doc:"The variable, with its unit in its name"`
	N        int    `col:"n" doc:"Participants"`
	Mean     Float  `col:"mean" doc:"Mean over participants"`
	SD       Float  `col:"sd" doc:"Standard deviation"`
	Min      Float  `col:"min" doc:"Smallest value"`
	Max      Float  `col:"max" doc:"Largest value"`
}

// Characteristic describes the people of a validation study.
type Characteristic struct {
	Study string `col:"study" doc:"dlw, calorimetry, or without_dlw for the other people of a study that has doubly labelled water"`
	Sex   string `col:"sex" doc:"all, female or male"`
	Spread
}

// Characteristics is the papers' first table.
var Characteristics = newTable[Characteristic]("validation_characteristics",
	"Age, body size and energy expenditure of the participants in each validation, overall and by sex.")

// SiteCharacteristic describes the people who are compared between sites.
type SiteCharacteristic struct {
	Sample Sample `col:"sample" doc:"calibration or validation; whoever the manifest does not place is in calibration"`
	Sex    string `col:"sex" doc:"all, female or male"`
	Spread
	Site   Site         `col:"site" doc:"The site, for the variables mean and worn_hours"`
	Metric Null[Metric] `col:"metric" doc:"The metric, for those variables"`
	Period string       `col:"period" doc:"24h, waking or sleeping, for those variables"`
	Unit   string       `col:"unit" doc:"Unit of the variable mean"`
}

// SiteCharacteristics is the table of participants by sample and sex.
var SiteCharacteristics = newTable[SiteCharacteristic]("site_characteristics",
	"Age and body by sample and sex, and wear and acceleration by sample (Table 2 of Migueles 2019).")
