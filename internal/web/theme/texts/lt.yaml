# Model-translated from en.yaml. No native speaker has reviewed it.
site_name: Užsienio eID
language: Kalba
accessibility: Prieinamumo paraiška
privacy: Kaip naudojami jūsų asmens duomenys
operated_by: "Šios prisijungimo paslaugos valdytojas: {operator}."
logging_in_to: Jungiatės prie paslaugos
signing_for: Pasirašyti prašo
message_from_service: Paslaugos pranešimas
cancel: Atšaukti
return_to_service: Grįžti į paslaugą

choose_title: Pasirinkite savo šalį
choose_lead: Pasirinkite šalį, kuri išdavė jūsų elektroninės atpažinties priemonę (eID).
choose_lead_signing: Jei norite pasirašyti, pirmiausia patvirtinkite tapatybę. Pasirinkite šalį, kuri išdavė jūsų eID.
ping: Tai ryšio bandymas. Niekas nebus prijungtas.
search: Ieškoti šalies
no_match: Paieškos neatitinka nė viena šalis.
last_used: Naudota paskutinį kartą
no_countries: Šiuo metu negalima pasirinkti nė vienos šalies.
declined: Šiam prisijungimui šios šalies pasirinkti negalima.
fell_short: "Pasirinkta šalis ({country}) negalėjo patvirtinti jūsų tapatybės tokiu saugumo užtikrinimo lygiu, kokio reikia šiai paslaugai. Bandykite kitą eID arba grįžkite į paslaugą."
gave_up: "Atšaukėte tapatybės tikrinimą pasirinktoje šalyje ({country}). Pasirinkite iš naujo arba grįžkite į paslaugą."
pending: "Jūsų tapatybė pasirinktoje šalyje ({country}) vis dar tikrinama. Grįžkite, kai tikrinimas bus baigtas, arba bandykite kitą eID."
level_too_low: Nesiūlo šiai paslaugai reikiamo saugumo užtikrinimo lygio
not_served: Šiai paslaugai nepasiekiama
out_of_order: Šiuo metu nepasiekiama
test_country: Bandomoji šalis

register_in: "Dar neturite eID? Užsiregistruokite ({country})"
provider_title: Pasirinkite tapatybės teikėją
provider_lead: "Šie teikėjai pasirinktoje šalyje ({country}) gali patvirtinti jūsų tapatybę šiai paslaugai."
provider_log_in: Prisijungti
provider_register: Registruotis
other_country: Pasirinkti kitą šalį

method_title: Kaip norite patvirtinti tapatybę?
method_lead: "Pasirinkta šalis ({country}) siūlo du būdus. Jei šia paslauga jau naudojotės, pasirinkite tą patį būdą kaip anksčiau."
method_eid: Nacionalinė eID
method_wallet: Europinė skaitmeninės tapatybės dėklė
wallet_warning: Jei naudosite dėklę, paslauga gali jus laikyti nauju naudotoju ir nerasti paskyros, kurią naudojate su nacionaline eID.
wallet_title: Atidarykite savo tapatybės dėklę
wallet_lead: Dėklės programėlė parodys, kokių duomenų prašo paslauga, ir joje priimsite sprendimą. Tada grįšite į šią naršyklę.
wallet_open: Atidaryti dėklę
wallet_same_device: Jei niekas neatsidaro, pradėkite iš naujo paslaugos svetainėje tame įrenginyje, kuriame yra jūsų dėklės programėlė.
wallet_retry: Naršyklė negavo atsakymo iš dėklės. Dar kartą paspauskite mygtuką, kad šiame įrenginyje atidarytumėte dėklės programėlę.
wallet_other_way: Pasirinkti kitą būdą
wallet_declined: Jūsų dėklė nepateikė jokių duomenų. Bandykite dar kartą arba pasirinkite kitą būdą.
wallet_no_number: Jūsų dėklė nepateikė asmens kodo, todėl paslauga negali jūsų atskirti nuo kitų asmenų tuo pačiu vardu ir pavarde. Vietoj jos naudokite nacionalinę eID.
wallet_incomplete: Paslaugai reikia jūsų vardo ir pavardės lotyniškomis raidėmis bei visos gimimo datos, o dėklė pateikė ne visus šiuos duomenis. Vietoj jos naudokite nacionalinę eID.
wallet_other_country: Jūsų dėklėje esantys tapatybės duomenys išduoti ne toje šalyje, kurią pasirinkote. Pasirinkite juos išdavusią šalį.
wallet_revoked: Jūsų dėklėje esantys tapatybės duomenys nebegalioja. Kreipkitės į juos išdavusią instituciją arba naudokite nacionalinę eID.
wallet_unchecked: Nepavyko patikrinti, ar jūsų dėklėje esantys tapatybės duomenys galioja. Bandykite vėliau arba naudokite nacionalinę eID.

identified_as: Patvirtinta tapatybė
consent_title: Ar pateikti jūsų Švedijos identifikacinį numerį?
consent_lead: Jūsų eID susieta su Švedijos asmens kodu arba koordinavimo numeriu. Paslauga prašo šio numerio.
consent_optional: Jei jo nepateiksite, tęsite be jo.
consent_required: Paslaugai šis numeris būtinas. Jei jo nepateiksite, tęsti negalėsite.
consent_accept: Pateikti numerį
consent_decline: Nepateikti

number_title: Ar turite Švedijos identifikacinį numerį?
number_lead: Paslauga jo prašo. Jei jį įvesite, jūsų eID duomenys bus išsiųsti į Švedijos registrą. Jei duomenys sutaps, numeris bus susietas su jūsų eID ir pateiktas paslaugai.
number_label: Švedijos asmens kodas arba koordinavimo numeris (MMMMMMDD-NNNN)
number_accept: Susieti ir pateikti numerį
number_decline: Tęsti be numerio
not_a_number: Numeris neteisingas. Patikrinkite skaitmenis.
number_not_bound: Nepavyko susieti numerio su jūsų eID. Per dieną galite bandyti tris kartus.

attribute_title: Padėkite paslaugai jus rasti
attribute_lead: Paslaugai reikia dar vieno duomens, kad atpažintų jus tarp savo naudotojų.
attribute_decline: Neturiu

sign_title: Peržiūrėkite ir pasirašykite
sign_lead: Prieš pasirašymą perskaitykite šį tekstą.
sign_lead_no_message: Pasirašysite tai, ką jums parodė paslauga.
sign_documents: "Pasirašomi dokumentai: {count}"
sign_accept: Pasirašyti
sign_decline: Nepasirašyti

to_country: "Nukreipiame jus į pasirinktą šalį ({country})"
to_service: Grąžiname jus į paslaugą
hand_over_lead: Jei nieko nevyksta, paspauskite „Tęsti“.
continue: Tęsti

bad_request_title: Nepavyksta pradėti prisijungimo
bad_request_advice: Užklausoje yra klaida. Jei tai pasikartos, kreipkitės į paslaugos, iš kurios atėjote, teikėją.
no_login_title: Šis prisijungimas baigėsi
no_login_advice: Jis jau užbaigtas arba baigėsi jam skirtas laikas. Grįžkite į paslaugą ir pradėkite iš naujo. Visą laiką naudokite tą pačią naršyklę, kurioje leidžiami slapukai.
failed_title: Prisijungti nepavyko
failed_signing_title: Niekas nebuvo pasirašyta
failed_advice: Grįžkite į paslaugą ir bandykite dar kartą.
another_person_advice: Paslauga tikėjosi kito asmens. Bandykite dar kartą su ta eID, kurią ten naudojote.
not_identified_advice: Jūsų šalis negalėjo patvirtinti jūsų tapatybės. Bandykite dar kartą. Jei vėl nepavyks, kreipkitės į savo eID išdavėją.
not_shared_advice: Paslaugai reikalingi duomenys nebuvo pateikti. Pradėkite iš naujo ir sutikite juos pateikti, kai jūsų šalis to paprašys.
level_advice: Paslaugai reikia aukštesnio saugumo užtikrinimo lygio, nei siūlo jūsų eID arba jūsų šalis. Bandykite kitą eID arba pasiteiraukite paslaugos teikėjo dėl kito prisijungimo būdo.
country_advice: Šiuo metu šiam prisijungimui šios šalies pasirinkti negalima. Bandykite vėliau arba pasiteiraukite paslaugos teikėjo dėl kito prisijungimo būdo.
no_match_advice: Jūsų tapatybė patvirtinta, tačiau paslauga negalėjo jūsų atpažinti tarp savo naudotojų. Kreipkitės į paslaugos teikėją.
number_advice: Paslaugai būtinas Švedijos identifikacinis numeris, tačiau jis nebuvo pateiktas. Pasiteiraukite paslaugos teikėjo dėl kito prisijungimo būdo.
unavailable_title: Šiuo metu prisijungti negalima
unavailable_advice: Šiek tiek palaukite ir bandykite dar kartą.
not_found_title: Tokio puslapio nėra
not_found_advice: Prisijungimą pradėkite nuo paslaugos, kuria norite naudotis.
contact_service: "Pagalbos savo klausimu kreipkitės čia: {service}."
contact_operator: "Jei klaida kartojasi, rašykite adresu {address} ir nurodykite užklausos kodą."
details: Techninė informacija
reference: Užklausos kodas
