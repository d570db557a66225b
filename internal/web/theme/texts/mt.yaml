# Model-translated from en.yaml. No native speaker has reviewed it.
site_name: eID barranija
language: Lingwa
accessibility: Dikjarazzjoni tal-aċċessibbiltà
privacy: Kif tintuża d-data personali tiegħek
operated_by: "L-operatur ta’ dan is-servizz tal-login: {operator}."
logging_in_to: Qed tidħol fis-servizz
signing_for: It-talba għall-firma ġejja mis-servizz
message_from_service: Messaġġ mis-servizz
cancel: Ikkanċella
return_to_service: Erġa’ lura għas-servizz

choose_title: Agħżel pajjiżek
choose_lead: Agħżel il-pajjiż li ħareġ l-identità elettronika (eID) tiegħek.
choose_lead_signing: Biex tiffirma, l-ewwel identifika ruħek. Agħżel il-pajjiż li ħareġ l-identità elettronika (eID) tiegħek.
ping: Dan huwa test tal-konnessjoni. Ma jsir ebda login.
search: Fittex pajjiż
no_match: L-ebda pajjiż ma jaqbel mat-tfittxija tiegħek.
last_used: L-aħħar għażla
no_countries: Bħalissa l-ebda pajjiż mhu disponibbli.
declined: Dak il-pajjiż ma jistax jintuża għal dan il-login.
fell_short: "Il-pajjiż magħżul ({country}) ma setax jidentifikak fil-livell ta’ assigurazzjoni li jeħtieġ dan is-servizz. Ipprova eID oħra, jew erġa’ lura għas-servizz."
gave_up: "Ikkanċellajt l-identifikazzjoni fil-pajjiż magħżul ({country}). Erġa’ agħżel, jew mur lura għas-servizz."
pending: "L-identità tiegħek għadha qed tiġi vverifikata fil-pajjiż magħżul ({country}). Erġa’ ejja meta titlesta l-verifika, jew ipprova eID oħra."
level_too_low: Ma joffrix il-livell ta’ assigurazzjoni li jeħtieġ dan is-servizz
not_served: Mhux disponibbli għal dan is-servizz
out_of_order: Mhux disponibbli bħalissa
test_country: Pajjiż tat-test

register_in: "Għad m’għandekx eID? Irreġistra ({country})"
provider_title: Agħżel il-fornitur tal-identità tiegħek
provider_lead: "Dawn il-fornituri fil-pajjiż magħżul ({country}) jistgħu jidentifikawk għal dan is-servizz."
provider_log_in: Idħol
provider_register: Irreġistra
other_country: Agħżel pajjiż ieħor

method_title: Kif tixtieq tidentifika ruħek?
method_lead: "Il-pajjiż magħżul ({country}) joffri żewġ metodi. Jekk diġà użajt dan is-servizz, agħżel l-istess metodu ta’ qabel."
method_eid: eID nazzjonali
method_wallet: Kartiera Ewropea tal-Identità Diġitali
wallet_warning: Bil-kartiera, is-servizz jista’ jqisek bħala utent ġdid u ma jsibx il-kont li tuża bl-eID nazzjonali tiegħek.
wallet_title: Iftaħ il-kartiera tal-identità tiegħek
wallet_lead: L-app tal-kartiera turi liema dettalji qed jitlob is-servizz, u inti tiddeċiedi hemmhekk. Imbagħad terġa’ lura f’dan il-browser.
wallet_open: Iftaħ il-kartiera
wallet_same_device: Jekk ma jinfetaħ xejn, erġa’ ibda mis-servizz fuq l-apparat fejn għandek l-app tal-kartiera.
wallet_retry: Il-browser ma rċieva ebda tweġiba minn kartiera. Erġa’ agħfas il-buttuna biex tiftaħ app ta’ kartiera fuq dan l-apparat.
wallet_other_way: Agħżel metodu ieħor
wallet_declined: Il-kartiera tiegħek ma għaddiet ebda dettall. Erġa’ pprova, jew agħżel metodu ieħor.
wallet_no_number: Il-kartiera tiegħek ma tat ebda numru ta’ identifikazzjoni personali, għalhekk is-servizz ma jistax jagħrfek minn persuni oħra bl-istess isem. Minflok, uża l-eID nazzjonali tiegħek.
wallet_incomplete: Is-servizz jeħtieġ ismek u kunjomok b’ittri Latini u d-data sħiħa tat-twelid tiegħek, iżda l-kartiera ma tatx dawn id-dettalji kollha. Minflok, uża l-eID nazzjonali tiegħek.
wallet_other_country: L-identità fil-kartiera tiegħek hija minn pajjiż differenti minn dak li għażilt. Agħżel il-pajjiż li ħariġha.
wallet_revoked: L-identità fil-kartiera tiegħek m’għadhiex valida. Ikkuntattja lill-awtorità li ħarġitha, jew uża l-eID nazzjonali tiegħek.
wallet_unchecked: Ma stajniex nivverifikaw li l-identità fil-kartiera tiegħek hija valida. Erġa’ pprova aktar tard, jew uża l-eID nazzjonali tiegħek.

identified_as: Identifikajt ruħek bħala
consent_title: Trid tgħaddi n-numru tal-identità Żvediż tiegħek?
consent_lead: L-eID tiegħek hija marbuta ma’ numru tal-identità personali jew numru ta’ koordinazzjoni Żvediż. Is-servizz qed jitlob dak in-numru.
consent_optional: Jekk ma tgħaddihx, tkompli mingħajru.
consent_required: Is-servizz jeħtieġ in-numru. Jekk ma tgħaddihx, ma tistax tkompli.
consent_accept: Għaddi n-numru
consent_decline: Tgħaddihx

number_title: Għandek numru tal-identità Żvediż?
number_lead: Is-servizz qed jitolbu. Jekk iddaħħlu, id-dettalji dwarek fl-eID tiegħek jintbagħtu lil reġistru Żvediż. Jekk id-dettalji jaqblu, in-numru jintrabat mal-eID tiegħek u jingħadda lis-servizz.
number_label: Numru tal-identità personali jew numru ta’ koordinazzjoni (SSSSXXJJ-NNNN)
number_accept: Orbot u għaddi n-numru
number_decline: Kompli mingħajru
not_a_number: Dak in-numru mhuwiex validu. Iċċekkja ċ-ċifri.
number_not_bound: In-numru ma setax jintrabat mal-eID tiegħek. Għandek tliet tentattivi kuljum.

attribute_title: Għin lis-servizz isibek
attribute_lead: Is-servizz jeħtieġ dettall ieħor biex jagħrfek fost l-utenti tiegħu.
attribute_decline: M’għandix dan id-dettall

sign_title: Iċċekkja u ffirma
sign_lead: Aqra dan qabel tiffirma.
sign_lead_no_message: Se tiffirma dak li wriek is-servizz.
sign_documents: "Dokumenti għall-firma: {count}"
sign_accept: Iffirma
sign_decline: Tiffirmax

to_country: "Qed nieħduk għall-pajjiż magħżul ({country})"
to_service: Qed nieħduk lura għas-servizz
hand_over_lead: Jekk ma jiġri xejn, agħfas Kompli.
continue: Kompli

bad_request_title: Il-login ma jistax jibda
bad_request_advice: Hemm żball fit-talba. Jekk jerġa’ jiġri, ikkuntattja lis-servizz li ġejt minnu.
no_login_title: Dan il-login intemm
no_login_advice: Diġà tlesta, jew skadielu l-ħin. Mur lura għas-servizz u erġa’ ibda. Uża l-istess browser mill-bidu sal-aħħar, bil-cookies permessi.
failed_title: Il-login ma rnexxiex
failed_signing_title: Ma ġie ffirmat xejn
failed_advice: Mur lura għas-servizz u erġa’ pprova.
another_person_advice: Is-servizz kien qed jistenna persuna oħra. Erġa’ pprova bl-eID li użajt hemmhekk.
not_identified_advice: Pajjiżek ma setax jikkonferma min int. Erġa’ pprova. Jekk jerġa’ ma jirnexxix, ikkuntattja lil min ħareġ l-eID tiegħek.
not_shared_advice: Id-dettalji li jeħtieġ is-servizz ma ngħaddewx. Erġa’ ibda, u aċċetta li tgħaddihom meta pajjiżek jitolbok.
level_advice: Is-servizz jeħtieġ livell ta’ assigurazzjoni ogħla minn dak offrut mill-eID tiegħek jew minn pajjiżek. Ipprova eID oħra, jew itlob lis-servizz metodu ieħor biex tidħol.
country_advice: Bħalissa l-pajjiż ma jistax jintuża għal dan il-login. Erġa’ pprova aktar tard, jew itlob lis-servizz metodu ieħor biex tidħol.
no_match_advice: L-identità tiegħek ġiet ikkonfermata, iżda s-servizz ma setax jagħrfek fost l-utenti tiegħu. Ikkuntattja lis-servizz.
number_advice: Is-servizz jeħtieġ numru tal-identità Żvediż, u ma ngħadda l-ebda wieħed. Itlob lis-servizz metodu ieħor biex tidħol.
unavailable_title: Il-login mhux disponibbli bħalissa
unavailable_advice: Stenna ftit u erġa’ pprova.
not_found_title: Din il-paġna ma teżistix
not_found_advice: Biex tidħol, ibda mis-servizz li tixtieq tuża.
contact_service: "Għal għajnuna dwar il-każ tiegħek, ikkuntattja lis-servizz ({service})."
contact_operator: "Jekk il-problema tippersisti, ikteb lil {address} u semmi r-referenza."
details: Dettalji tekniċi
reference: Referenza
