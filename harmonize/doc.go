// Package harmonize compares the body sites of people who wore several devices:
// the equations between sites of White et al. 2019, and the comparability and
// cut-point analyses of Migueles et al. 2019.
//
// [Reduce] turns the recordings of one visit into small [Sums], and [Analyse]
// streams the cohort's sums into tables. Most programs need only those two.
// [Deal] and [Cohort] do the work of Analyse in pieces, for a pipeline of many
// workers. A [Mapper] carries the epochs of a recording to another site.
//
// The subpackages mixed and spm hold the mixed models and the tests on curves.
package harmonize
