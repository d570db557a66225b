# Model-translated from en.yaml. No native speaker has reviewed it.
site_name: Erlend rafræn skilríki
language: Tungumál
accessibility: Aðgengisyfirlýsing
privacy: Hvernig persónuupplýsingar þínar eru notaðar
operated_by: "Rekstraraðili þessarar innskráningarþjónustu: {operator}."
logging_in_to: Þú ert að skrá þig inn í eftirfarandi þjónustu
signing_for: Eftirfarandi þjónusta óskar eftir undirritun
message_from_service: Skilaboð frá þjónustunni
cancel: Hætta við
return_to_service: Til baka í þjónustuna

choose_title: Veldu landið þitt
choose_lead: Veldu landið sem gaf út rafrænu skilríkin þín.
choose_lead_signing: Til að undirrita þarftu fyrst að auðkenna þig. Veldu landið sem gaf út rafrænu skilríkin þín.
ping: Þetta er prófun á tengingunni. Engin innskráning fer fram.
search: Leita að landi
no_match: Ekkert land passar við leitina.
last_used: Síðast notað
no_countries: Ekkert land er í boði eins og er.
declined: Ekki er hægt að nota þetta land við þessa innskráningu.
fell_short: "Landið sem þú valdir ({country}) gat ekki auðkennt þig á því fullvissustigi sem þjónustan krefst. Prófaðu önnur rafræn skilríki eða farðu aftur í þjónustuna."
gave_up: "Þú hættir við í landinu sem þú valdir ({country}). Veldu aftur eða farðu til baka í þjónustuna."
pending: "Enn er verið að sannreyna auðkenni þitt í landinu sem þú valdir ({country}). Komdu aftur þegar því er lokið eða prófaðu önnur rafræn skilríki."
level_too_low: Býður ekki upp á það fullvissustig sem þjónustan krefst
not_served: Ekki í boði fyrir þessa þjónustu
out_of_order: Ekki í boði eins og er
test_country: Prófunarland

register_in: "Ertu ekki enn með rafræn skilríki? Nýskráðu þig ({country})"
provider_title: Veldu auðkenningaraðila
provider_lead: "Þessir aðilar í landinu sem þú valdir ({country}) geta auðkennt þig fyrir þessa þjónustu."
provider_log_in: Skrá inn
provider_register: Nýskrá
other_country: Velja annað land

method_title: Hvernig viltu auðkenna þig?
method_lead: "Landið sem þú valdir ({country}) býður upp á tvær leiðir. Ef þú hefur notað þjónustuna áður skaltu velja sömu leið og þá."
method_eid: Rafræn skilríki heimalands
method_wallet: Evrópskt stafrænt auðkennaveski
wallet_warning: Ef þú notar veskið gæti þjónustan litið á þig sem nýjan notanda og ekki fundið aðganginn sem þú notar með rafrænum skilríkjum heimalands þíns.
wallet_title: Opnaðu auðkennaveskið þitt
wallet_lead: Veskisappið sýnir hvaða upplýsingar þjónustan biður um og þar tekur þú ákvörðun. Síðan kemurðu aftur í þennan vafra.
wallet_open: Opna veskið
wallet_same_device: Ef ekkert opnast skaltu byrja aftur í þjónustunni í tækinu sem er með veskisappinu þínu.
wallet_retry: Vafrinn fékk ekkert svar frá veski. Ýttu aftur á hnappinn til að opna veskisapp í þessu tæki.
wallet_other_way: Velja aðra leið
wallet_declined: Veskið þitt deildi engum upplýsingum. Reyndu aftur eða veldu aðra leið.
wallet_no_number: Veskið þitt gaf ekki upp kennitölu og því getur þjónustan ekki greint þig frá öðrum með sama nafn. Notaðu rafræn skilríki heimalands þíns í staðinn.
wallet_incomplete: Þjónustan þarf nafn þitt með latneskum bókstöfum og fulla fæðingardagsetningu þína, en veskið gaf ekki upp hvort tveggja. Notaðu rafræn skilríki heimalands þíns í staðinn.
wallet_other_country: Auðkennið í veskinu þínu er frá öðru landi en því sem þú valdir. Veldu landið sem gaf það út.
wallet_revoked: Auðkennið í veskinu þínu er ekki lengur gilt. Hafðu samband við stjórnvaldið sem gaf það út eða notaðu rafræn skilríki heimalands þíns.
wallet_unchecked: Ekki tókst að kanna hvort auðkennið í veskinu þínu sé gilt. Reyndu aftur síðar eða notaðu rafræn skilríki heimalands þíns.

identified_as: Staðfest auðkenni
consent_title: Viltu deila sænska auðkennisnúmerinu þínu?
consent_lead: Rafrænu skilríkin þín eru tengd sænskri kennitölu eða samræmingarnúmeri. Þjónustan biður um það númer.
consent_optional: Ef þú deilir því ekki heldurðu áfram án þess.
consent_required: Þjónustan krefst númersins. Ef þú deilir því ekki geturðu ekki haldið áfram.
consent_accept: Deila númerinu
consent_decline: Ekki deila

number_title: Ertu með sænskt auðkennisnúmer?
number_lead: Þjónustan biður um það. Ef þú slærð það inn eru upplýsingarnar um þig úr rafrænu skilríkjunum sendar til sænskrar skrár. Ef upplýsingunum ber saman er númerið tengt við skilríkin þín og því deilt með þjónustunni.
number_label: Sænsk kennitala eða samræmingarnúmer (ÁÁÁÁMMDD-NNNN)
number_accept: Tengja númerið og deila því
number_decline: Halda áfram án númers
not_a_number: Þetta er ekki gilt númer. Athugaðu tölustafina.
number_not_bound: Ekki tókst að tengja númerið við rafrænu skilríkin þín. Þú hefur þrjár tilraunir á sólarhring.

attribute_title: Hjálpaðu þjónustunni að finna þig
attribute_lead: Þjónustan þarf eitt atriði í viðbót til að vita hver af notendum hennar þú ert.
attribute_decline: Ég er ekki með slíkt

sign_title: Yfirfara og undirrita
sign_lead: Lestu þetta áður en þú undirritar.
sign_lead_no_message: Þú ert að fara að undirrita það sem þjónustan sýndi þér.
sign_documents: "Skjöl til undirritunar: {count}"
sign_accept: Undirrita
sign_decline: Ekki undirrita

to_country: "Verið er að senda þig áfram: {country}"
to_service: Verið er að senda þig aftur í þjónustuna
hand_over_lead: Ef ekkert gerist skaltu ýta á „Áfram“.
continue: Áfram

bad_request_title: Ekki er hægt að hefja innskráningu
bad_request_advice: Villa er í beiðninni. Ef þetta gerist aftur skaltu hafa samband við þjónustuna sem þú komst frá.
no_login_title: Þessari innskráningu er lokið
no_login_advice: Hún hefur verið kláruð eða er runnin út á tíma. Farðu til baka í þjónustuna og byrjaðu aftur. Notaðu sama vafra allan tímann og leyfðu vafrakökur.
failed_title: Ekki tókst að skrá þig inn
failed_signing_title: Ekkert var undirritað
failed_advice: Farðu til baka í þjónustuna og reyndu aftur.
another_person_advice: Þjónustan átti von á öðrum einstaklingi. Reyndu aftur með rafrænu skilríkjunum sem þú notaðir þar.
not_identified_advice: Landið þitt gat ekki staðfest hver þú ert. Reyndu aftur. Ef það mistekst aftur skaltu hafa samband við útgefanda rafrænu skilríkjanna þinna.
not_shared_advice: Upplýsingunum sem þjónustan þarf var ekki deilt. Byrjaðu aftur og samþykktu að deila þeim þegar landið þitt spyr.
level_advice: Þjónustan krefst hærra fullvissustigs en rafrænu skilríkin þín eða landið þitt bjóða upp á. Prófaðu önnur rafræn skilríki eða spyrðu þjónustuna um aðra innskráningarleið.
country_advice: Ekki er hægt að nota landið við þessa innskráningu eins og er. Reyndu aftur síðar eða spyrðu þjónustuna um aðra innskráningarleið.
no_match_advice: Auðkenning tókst en þjónustan gat ekki greint hver af notendum hennar þú ert. Hafðu samband við þjónustuna.
number_advice: Þjónustan krefst sænsks auðkennisnúmers en engu slíku var deilt. Spyrðu þjónustuna um aðra innskráningarleið.
unavailable_title: Innskráning er ekki í boði eins og er
unavailable_advice: Bíddu augnablik og reyndu aftur.
not_found_title: Þessi síða er ekki til
not_found_advice: Til að skrá þig inn skaltu byrja í þjónustunni sem þú vilt nota.
contact_service: "Hafðu samband við þjónustuna ({service}) til að fá aðstoð með mál þitt."
contact_operator: "Ef villan er viðvarandi skaltu skrifa á {address} og gefa upp tilvísunarnúmerið."
details: Tæknilegar upplýsingar
reference: Tilvísunarnúmer
